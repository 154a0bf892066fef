import { TopicsScreen } from "@/features/topics/topics-screen";

export const metadata = { title: "Topics" };

export default function Page() {
  return <TopicsScreen />;
}
