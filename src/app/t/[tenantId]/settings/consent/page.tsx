import { ConsentScreen } from "@/features/settings/consent-screen";

export const metadata = { title: "Consent" };

export default function Page() {
  return <ConsentScreen />;
}
