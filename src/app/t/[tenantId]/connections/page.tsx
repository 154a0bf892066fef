import { ConnectionsScreen } from "@/features/connections/connections-screen";

export const metadata = { title: "Connections" };

export default function Page() {
  return <ConnectionsScreen />;
}
