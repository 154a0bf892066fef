import { ContentScreen } from "@/features/content/content-screen";

export const metadata = { title: "Content" };

export default function Page() {
  return <ContentScreen />;
}
