import { ApiProvider } from "@/features/api/api-provider";
import { InvitationScreen } from "@/features/auth/invitation-screen";
import { pagesBridge } from "@/server/auth/bridge";

export const metadata = { title: "Invitation", referrer: "strict-origin" };

export default async function Page({ params }: { params: Promise<{ token: string }> }) {
  const { token } = await params;
  return (
    <ApiProvider>
      <InvitationScreen token={token} ssoName={pagesBridge().oidc?.name} />
    </ApiProvider>
  );
}
