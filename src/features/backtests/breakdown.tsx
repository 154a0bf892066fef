import { formatNumber } from "@/components/format";
import { capitalised, spaced } from "@/flow/words";
import { outcomeLook, totalOf, type Backtest } from "./backtest";

type Words = Record<string, string | undefined>;

const STOPPED: Words = {
  consent: "No consent",
  suppressed: "Address suppressed",
  topic: "Opted out of the topic",
  cap: "Frequency cap",
  noAddress: "No address or number",
  held: "Held, as for a blank variable",
  exit: "Left the flow first",
  pending: "Still to go when the period ended",
};
const POSTPONED: Words = { quietHours: "Quiet hours", cap: "Frequency cap" };
const REFUSED: Words = {
  audience: "Not in the audience",
  reentry: "Not allowed to enter again",
  loop: "Would have made a loop",
  error: "The trigger failed",
};
const from = (words: Words) => (key: string) => words[key] ?? capitalised(spaced(key));

function Tally({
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
      <Tally title="Messages not sent" counts={stopped} name={from(STOPPED)} />
      <Tally title="Messages put off" counts={postponed} name={from(POSTPONED)} />
      <Tally title="Did not enter" counts={refused} name={from(REFUSED)} />
      <Tally title="At the end of the period" counts={outcomes} name={(outcome) => outcomeLook(outcome).label} />
    </div>
  );
}
