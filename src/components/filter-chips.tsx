import type { ReactNode } from "react";
import { formatNumber } from "./format";

interface FilterChipsProps<Value> {
  label: string;
  value: Value;
  options: { value: Value; label: string; count?: number }[];
  onChange: (value: Value) => void;
}

export function FilterChips<Value>({ label, value, options, onChange }: FilterChipsProps<Value>) {
  return (
    <div role="group" aria-label={label} className="flex flex-wrap gap-1">
      {options.map((option) => (
        <button
          key={option.label}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
          className="text-muted hover:text-ink aria-pressed:border-line-strong aria-pressed:bg-raised aria-pressed:text-ink aria-pressed:shadow-card inline-flex h-8 items-center gap-1.5 rounded-lg border border-transparent px-2.5 text-sm font-medium"
        >
          {option.label}
          {option.count !== undefined && (
            <span className="text-muted font-normal tabular-nums">{formatNumber(option.count)}</span>
          )}
        </button>
      ))}
    </div>
  );
}

/** "All", then each status. */
export function statusOptions<Status extends string>(
  looks: Record<Status, { label: string }>,
  counts?: Record<Status, number>,
) {
  const options = (Object.keys(looks) as Status[]).map((value) => ({
    value,
    label: looks[value].label,
    count: counts?.[value],
  }));
  const total = counts && options.reduce((sum, { count = 0 }) => sum + count, 0);
  return [{ value: undefined, label: "All", count: total }, ...options];
}

export function FilterBar({ children }: { children: ReactNode }) {
  return <div className="-mb-2 flex flex-wrap items-center justify-between gap-3">{children}</div>;
}
