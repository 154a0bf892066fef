import { pluralise } from "@/flow/format-text";
import { UNIT_MS } from "@/flow/time";
import type { Delivery, StoreLink } from "@/server/platform/db";
import { syncOf } from "./links/sync-state";
import type { Store } from "./store";

export const HEALTH_STATUSES = ["healthy", "importing", "waiting", "attention", "broken"] as const;

export interface StoreHealth {
  status: (typeof HEALTH_STATUSES)[number];
  summary: string;
  /** What to do, or to know. */
  advice: string[];
}

export interface HealthFacts {
  store: Store;
  link: StoreLink | null;
  hasSecret: boolean;
  lastDelivery: Delivery | null;
  /** Deliveries refused since the last signed one. */
  refusals: number;
  now: Date;
}

/** A store is read four times in this long, so it is not a matter of one slow reading. */
const STALE_MS = UNIT_MS.hours;
const QUIET_DAYS = 7;
/** An outage is not worth a word until it has outlasted the first tries. */
const FAILURES_TO_SHOW = 3;

const CAUGHT_UP = "Whatever happens in the store meanwhile is read once this is mended.";

function ofLinked(link: StoreLink, { refusals, now }: HealthFacts): StoreHealth {
  const { problem, readUpTo, finishedAt, shop, pass } = syncOf(link);
  if (!link.sealedSecret)
    return link.approvalUntil && link.approvalUntil > now
      ? {
          status: "waiting",
          summary: "Waiting for your approval in the store.",
          advice: ["If you declined or closed its page, connect again."],
        }
      : { status: "broken", summary: "Millrace has no credentials for this store.", advice: ["Connect it again."] };
  if (problem && !problem.isTransient) return { status: "broken", summary: problem.message, advice: [CAUGHT_UP] };
  if (problem && problem.failures >= FAILURES_TO_SHOW)
    return { status: "attention", summary: problem.message, advice: [`Millrace keeps trying. ${CAUGHT_UP}`] };
  const advice = shop?.warnings ?? [];
  if (!readUpTo) return { status: "importing", summary: "Bringing in the shop's history. It starts no flow.", advice };
  if (!pass && now.getTime() - Date.parse(finishedAt ?? readUpTo) > STALE_MS)
    return {
      status: "attention",
      summary: "The store has not been read for over an hour.",
      advice: ["Ask whoever runs Millrace whether its background jobs are running."],
    };
  if (refusals > 0)
    return {
      status: "attention",
      summary: `${pluralise(refusals, "webhook")} in a row had a wrong signature.`,
      advice: [
        "Millrace mends its own webhooks, and reads what they missed. If you made others by hand, delete them in the store.",
        ...advice,
      ],
    };
  if (advice.length > 0) return { status: "attention", summary: "Orders come in, but not everything works.", advice };
  return {
    status: "healthy",
    summary: "Up to date. Webhooks bring changes at once, and a regular reading fills any gap.",
    advice,
  };
}

function ofHandMade({ store, hasSecret, lastDelivery, refusals, now }: HealthFacts): StoreHealth {
  const orConnect = store.api ? ["Connecting it through its API also brings in what was missed."] : [];
  if (!hasSecret)
    return { status: "waiting", summary: "It needs its signing secret.", advice: ["Follow the set-up steps."] };
  if (refusals > 0)
    return {
      status: "broken",
      summary: `${refusals === 1 ? "The last webhook was" : `The last ${refusals} webhooks were`} refused: the store signs with another secret than the one saved here.`,
      advice: [store.guide.afterRefusals, ...orConnect],
    };
  if (!lastDelivery) return { status: "waiting", summary: "Nothing has arrived yet.", advice: [store.guide.check] };
  if (lastDelivery.outcome === "unreadable")
    return { status: "attention", summary: "The last webhook could not be read.", advice: [lastDelivery.reason] };
  const days = Math.floor((now.getTime() - lastDelivery.receivedAt.getTime()) / UNIT_MS.days);
  if (days < QUIET_DAYS) return { status: "healthy", summary: "Its webhooks are arriving.", advice: [] };
  return {
    status: "attention",
    summary: `Nothing has arrived for ${days} days.`,
    advice: ["If you have had orders since, check that the webhooks are still on in the store.", ...orConnect],
  };
}

export function healthOf(facts: HealthFacts): StoreHealth {
  return facts.link ? ofLinked(facts.link, facts) : ofHandMade(facts);
}
