"use client";

import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { AccountGate, Opening } from "./account-gate";
import { NoAccess } from "./no-access";

function OpenTenant({ id }: { id: string }) {
  const router = useRouter();
  useEffect(() => router.replace(`/t/${id}`), [router, id]);
  return <Opening />;
}

export function EntryScreen({ lastTenantId }: { lastTenantId?: string }) {
  return (
    <AccountGate>
      {(user) => {
        const tenant = user.tenants.find(({ id }) => id === lastTenantId) ?? user.tenants[0];
        return tenant ? <OpenTenant id={tenant.id} /> : <NoAccess user={user} />;
      }}
    </AccountGate>
  );
}
