import type { CpuTimes } from "./meter";

/** A scenario's measurements, by name. */
export type Measurements = Record<string, number>;

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}

export function cpuMeasurements(cpu: CpuTimes, count: number): Measurements {
  return Object.fromEntries(
    Object.entries(cpu).map(([name, seconds]) => [`${name} CPU µs each`, (seconds * 1e6) / count]),
  );
}

export function ratiosOf(own: Measurements, other: Measurements): Measurements {
  return Object.fromEntries(Object.entries(own).map(([name, value]) => [name, value / (other[name] ?? NaN)]));
}

/** Prints a table with a row per measurement and a column per scenario size. */
export function printMeasurements(title: string, columns: Record<string, Measurements>): void {
  const names = [...new Set(Object.values(columns).flatMap((figures) => Object.keys(figures)))];
  const rounded = (value = NaN): number => (value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
  const row = (name: string): Measurements =>
    Object.fromEntries(Object.entries(columns).map(([size, figures]) => [size, rounded(figures[name])]));
  console.log(`\n${title}`);
  console.table(Object.fromEntries(names.map((name) => [name, row(name)])));
}
