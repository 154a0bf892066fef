import { MasterKeysScreen } from "@/features/vault/master-keys-screen";

export const metadata = { title: "Master keys" };

export default function Page() {
  return <MasterKeysScreen />;
}
