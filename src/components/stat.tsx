import Link from "next/link";
import { formatNumber } from "./format";

export function Stats({ stats }: { stats: { label: string; value: number; href: string }[] }) {
  return (
    <ul className="grid grid-cols-2 gap-3 md:grid-cols-4">
      {stats.map(({ label, value, href }) => (
        <li key={label}>
          <Link
            href={href}
            className="bg-surface shadow-card hover:border-line-strong block h-full rounded-xl border px-4 py-3 transition-colors"
          >
            <span className="text-muted block text-sm">{label}</span>
            <span className="mt-0.5 block text-2xl font-semibold tracking-tight tabular-nums">
              {formatNumber(value)}
            </span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
