import { formatNumber } from "@/components/format";
import { capitalise, humaniseKey } from "@/flow/format-text";
import { type Backtest, outcomeStyle, totalOf } from "./backtest";

type Labels = Record<string, string | undefined>;

const STOPPED: Labels = {
  consent: "No consent",
  suppressed: "Address suppressed",
  topic: "Opted out of the topic",
  duplicate: "The same address already gets it",
  cap: "Frequency cap",
  noAddress: "No address or number",
  held: "Held, as for a blank variable",
  exit: "Left the flow first",
  pending: "Still to go when the period ended",
};
const POSTPONED: Labels = { quietHours: "Quiet hours", cap: "Frequency cap" };
const REFUSED: Labels = {
  audience: "Not in the audience",
  reentry: "Not allowed to enter again",
  loop: "Would have made a loop",
  error: "The trigger failed",
};
const labelFrom = (labels: Labels) => (key: string) => labels[key] ?? capitalise(humaniseKey(key));

function CountList({
  title,
  counts,
  name,
}: {
  title: string;
  counts: Record<string, number>;
  name: (key: string) => string;
}) {
  if (totalOf(counts) === 0) return null;
  return (
    <div className="grid gap-1.5 text-sm">
      <h3 className="font-medium">{title}</h3>
      <dl className="grid gap-1.5">
        {Object.entries(counts)
          .filter(([, count]) => count > 0)
          .sort(([, a], [, b]) => b - a)
          .map(([key, count]) => (
            <div key={key} className="flex justify-between gap-4">
              <dt className="text-muted">{name(key)}</dt>
              <dd className="tabular-nums">{formatNumber(count)}</dd>
            </div>
          ))}
      </dl>
    </div>
  );
}

export function Breakdown({ backtest: { stopped, postponed, refused, outcomes } }: { backtest: Backtest }) {
  if ([stopped, postponed, refused, outcomes].every((counts) => totalOf(counts) === 0)) return null;
  return (
    <div className="grid gap-4">
      <CountList title="Messages not sent" counts={stopped} name={labelFrom(STOPPED)} />
      <CountList title="Messages put off" counts={postponed} name={labelFrom(POSTPONED)} />
      <CountList title="Did not enter" counts={refused} name={labelFrom(REFUSED)} />
      <CountList title="At the end of the period" counts={outcomes} name={(outcome) => outcomeStyle(outcome).label} />
    </div>
  );
}
