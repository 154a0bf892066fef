import { ContactsScreen } from "@/features/contacts/contacts-screen";

export const metadata = { title: "Contacts" };

export default function Page() {
  return <ContactsScreen />;
}
