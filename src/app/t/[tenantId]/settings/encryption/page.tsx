import { EncryptionScreen } from "@/features/vault/encryption-screen";

export const metadata = { title: "Encryption" };

export default function Page() {
  return <EncryptionScreen />;
}
