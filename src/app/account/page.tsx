import { AccountScreen } from "@/features/account/account-screen";
import { ApiProvider } from "@/features/api/api-provider";

export const metadata = { title: "Your account" };

export default function Page() {
  return (
    <ApiProvider>
      <AccountScreen />
    </ApiProvider>
  );
}
