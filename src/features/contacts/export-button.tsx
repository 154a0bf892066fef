import { Download } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { formatNumber } from "@/components/format";
import { useTenant } from "@/features/shell/tenant-context";
import type { ContactFilter } from "./contact";

export function ExportButton({ filter, total }: { filter: ContactFilter; total: number | undefined }) {
  const { tenant } = useTenant();
  const [busy, setBusy] = useState(false);

  // A plain link cannot send the header that names the tenant.
  async function download() {
    const query = new URLSearchParams(Object.entries(filter).filter(([, value]) => value));
    const response = await fetch(`/api/v1/contacts/export?${query}`, { headers: { "x-millrace-tenant": tenant.id } });
    if (!response.ok) return void toast.error(((await response.json()) as { message: string }).message);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: "contacts.csv" }).click();
    URL.revokeObjectURL(href);
  }

  function start() {
    setBusy(true);
    download()
      .catch(() => toast.error("The export did not finish. Check your connection and try again."))
      .finally(() => setBusy(false));
  }

  return (
    <Button className="max-sm:grow" icon={Download} busy={busy} disabled={!total} onClick={start}>
      Export {total ? formatNumber(total) : ""}
    </Button>
  );
}
