import { SendingScreen } from "@/features/channels/sending-screen";

export const metadata = { title: "Sending" };

export default function Page() {
  return <SendingScreen />;
}
