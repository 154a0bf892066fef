import { Download } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { useTenant } from "@/features/shell/tenant-context";
import type { PeopleFilter } from "./report";

interface ExportButtonProps {
  table: "days" | "flows" | "messages" | "experiments" | "people";
  filter: Partial<PeopleFilter>;
}

export function ExportButton({ table, filter }: ExportButtonProps) {
  const { tenant } = useTenant();
  const [busy, setBusy] = useState(false);

  // A plain link cannot send the header that names the tenant.
  async function download() {
    const given = Object.entries({ table, ...filter }).filter(([, value]) => value);
    const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
    const response = await fetch(`/api/v1/reports/export?${query}`, { headers: { "x-millrace-tenant": tenant.id } });
    if (!response.ok) return void toast.error(((await response.json()) as { message: string }).message);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `${table}.csv` }).click();
    URL.revokeObjectURL(href);
  }

  function start() {
    setBusy(true);
    download()
      .catch(() => toast.error("The export did not finish. Check your connection and try again."))
      .finally(() => setBusy(false));
  }

  return (
    <Button size="sm" icon={Download} busy={busy} onClick={start} aria-label={`Export ${table} as CSV`}>
      Export
    </Button>
  );
}
