import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { formatNumber } from "@/components/format";
import { Table } from "@/components/table";
import { useTenant } from "@/features/shell/tenant-context";
import type { Import } from "./import";

export function RefusedRows({ id, fileName, reasons, status }: Import) {
  const { tenant } = useTenant();
  const download = useMutation({
    async mutationFn() {
      const response = await fetch(`/api/v1/imports/${id}/rejected`, { headers: { "x-millrace-tenant": tenant.id } });
      if (!response.ok) throw new Error(response.statusText);
      const link = document.createElement("a");
      link.href = URL.createObjectURL(await response.blob());
      link.download = `${fileName.replace(/(\.\w+)?(\.gz)?$/, "")}-refused.csv`;
      link.click();
      URL.revokeObjectURL(link.href);
    },
    onError: () => toast.error("The refused rows could not be downloaded. Try again."),
  });
  return (
    <Card
      title="Refused rows"
      description="The download gives each row with its reason. Correct them and import that file."
      action={
        status !== "running" && (
          <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
            Download refused rows
          </Button>
        )
      }
    >
      <Table
        label="Reasons"
        rows={reasons.map((row) => ({ ...row, id: row.reason }))}
        columns={[
          { header: "Reason", cell: ({ reason }) => reason },
          { header: "Rows", alignEnd: true, cell: ({ count }) => formatNumber(count) },
        ]}
      />
    </Card>
  );
}
