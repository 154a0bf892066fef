import { connection } from "next/server";
import { ApiProvider } from "@/features/api/api-provider";
import { RequestResetScreen } from "@/features/auth/request-reset-screen";
import { pagesBridge } from "@/server/auth/bridge";

export const metadata = { title: "Reset your password" };

export default async function Page() {
  await connection();
  return (
    <ApiProvider>
      <RequestResetScreen sendsMail={pagesBridge().sendsAccountMail} />
    </ApiProvider>
  );
}
