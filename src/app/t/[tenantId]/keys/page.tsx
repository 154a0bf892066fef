import { KeysScreen } from "@/features/keys/keys-screen";

export const metadata = { title: "Keys" };

export default function Page() {
  return <KeysScreen />;
}
