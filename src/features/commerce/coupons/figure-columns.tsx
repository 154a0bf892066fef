import { formatNumber } from "@/components/format";
import type { Column } from "@/components/table";
import { formatMoney } from "@/flow/money";
import type { Coupon } from "./coupon";

type Figures = Pick<Coupon, "given" | "redeemed" | "revenue">;

export function Revenue({ revenue }: Pick<Figures, "revenue">) {
  if (revenue.length === 0) return <span className="text-muted">None</span>;
  return revenue.map(({ currency, amount }) => (
    <div key={currency} className="font-medium">
      {formatMoney(amount, currency)}
    </div>
  ));
}

export const FIGURE_COLUMNS: Column<Figures>[] = [
  { header: "Given", alignEnd: true, secondary: true, cell: ({ given }) => formatNumber(given) },
  { header: "Redeemed", alignEnd: true, cell: ({ redeemed }) => formatNumber(redeemed) },
  { header: "Revenue", alignEnd: true, cell: ({ revenue }) => <Revenue revenue={revenue} /> },
];
