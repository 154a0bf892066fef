import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { pluralise } from "@/flow/format-text";
import type { ProductImport } from "@/server/operations/for-entry";

const MAX_SHOWN = 500;
const FORMATS = {
  shopify: "Shopify’s product export",
  woocommerce: "WooCommerce’s product export",
  google: "a Google Merchant feed",
  table: "a table of products",
};

export function ImportResult({ format, added, changed, unchanged, refused, notes }: ProductImport) {
  const counts = `${formatNumber(added)} added, ${formatNumber(changed)} changed, ${formatNumber(unchanged)} unchanged`;
  return (
    <>
      <Notice role="status" tone={added + changed + unchanged > 0 ? "green" : "rose"} title={counts}>
        The file was read as {FORMATS[format]}. Each variant counts as one.
      </Notice>
      {refused.length > 0 && (
        <Notice tone="amber" title={`${pluralise(refused.length, "row")} refused`}>
          <ul aria-label="Refused rows" tabIndex={0} className="grid max-h-52 gap-1 overflow-y-auto text-sm">
            {refused.slice(0, MAX_SHOWN).map(({ row, cause }, index) => (
              <li key={index}>
                Row {row}: {cause}
              </li>
            ))}
            {refused.length > MAX_SHOWN && <li>Mend these, and import the file again to see the rest.</li>}
          </ul>
        </Notice>
      )}
      {notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
    </>
  );
}
