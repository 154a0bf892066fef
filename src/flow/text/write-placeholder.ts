import type { Variable } from "./email-design";

const FILTERS = { text: "", money: " | money", date: ' | date: "%-d %B %Y"' };

export function writePlaceholder({ path, format, fallback }: Variable): string {
  const otherwise = fallback === null ? "" : ` | default: ${JSON.stringify(fallback)}`;
  return `{{ ${path}${FILTERS[format]}${otherwise} }}`;
}
