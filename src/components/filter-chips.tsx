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
