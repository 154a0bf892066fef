import { redirect } from "next/navigation";

export default async function Page({ params }: { params: Promise<{ tenantId: string }> }) {
  redirect(`/t/${encodeURIComponent((await params).tenantId)}/settings/brand`);
}
