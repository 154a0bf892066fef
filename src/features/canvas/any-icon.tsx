import { icons, Puzzle, type LucideIcon } from "lucide-react";

const byName: Record<string, LucideIcon | undefined> = icons;

/** The whole icon set. It is large, so it is loaded only for a name that `NodeIcon` does not carry. */
export default function AnyIcon({ name, className }: { name: string; className: string }) {
  const Icon = byName[name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())] ?? Puzzle;
  return <Icon className={className} />;
}
