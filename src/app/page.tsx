import { cookies } from "next/headers";
import { ApiProvider } from "@/features/api/api-provider";
import { EntryScreen } from "@/features/shell/entry-screen";
import { TENANT_COOKIE } from "@/features/shell/preferences";

export default async function Page() {
  return (
    <ApiProvider>
      <EntryScreen lastTenantId={(await cookies()).get(TENANT_COOKIE)?.value} />
    </ApiProvider>
  );
}
