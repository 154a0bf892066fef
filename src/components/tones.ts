export const TONES = {
  accent: "bg-accent-soft text-accent",
  violet: "bg-violet-soft text-violet",
  blue: "bg-blue-soft text-blue",
  green: "bg-green-soft text-green",
  amber: "bg-amber-soft text-amber",
  rose: "bg-rose-soft text-rose",
  teal: "bg-teal-soft text-teal",
  slate: "bg-slate-soft text-slate",
} as const;

export type Tone = keyof typeof TONES;
