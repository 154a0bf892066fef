import { createFlow } from "@/server/engine";
import { found } from "@/server/platform";
import type { ActorScope } from "@/server/tenancy";
import { abandonedCheckout } from "./abandoned-checkout";
import { contentApproval } from "./content-approval";
import { replenishment } from "./replenishment";
import { reviewRequest } from "./review-request";
import type { Starter } from "./starter";
import { thankYou } from "./thank-you";
import { vipOffer } from "./vip-offer";
import { welcomeSeries } from "./welcome-series";
import { winBack } from "./win-back";
import { backInStock } from "./back-in-stock";
import { priceDrop } from "./price-drop";

const STARTERS: Starter[] = [
  thankYou,
  welcomeSeries,
  abandonedCheckout,
  backInStock,
  priceDrop,
  replenishment,
  winBack,
  reviewRequest,
  vipOffer,
  contentApproval,
];

export function listStarters(): { items: Starter[] } {
  return { items: STARTERS };
}

export async function createFromStarter(scope: ActorScope, { key }: { key: string }): Promise<{ id: string }> {
  const starter = found(
    STARTERS.find((candidate) => candidate.key === key),
    "starter flow",
  );
  return createFlow(scope, { name: starter.name, definition: await starter.build(scope) });
}
