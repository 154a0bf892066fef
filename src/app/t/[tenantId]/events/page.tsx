import { EventsScreen } from "@/features/events/events-screen";

export const metadata = { title: "Event log" };

export default function Page() {
  return <EventsScreen />;
}
