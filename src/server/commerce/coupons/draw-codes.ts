import { sampleCode } from "@/flow/coupons";
import { type Coupon, type CouponCode, lockNames, type TenantScope } from "@/server/platform/db";
import { canBeGiven } from "./stock";

/** A message that has sample codes in it. */
export interface CodeRequest {
  messageId: string;
  runId: string;
  contactId: string | null;
  to: string;
  samples: string[];
  /** It does not repeat a code that its run has sent. */
  newCode?: boolean;
}

type Code = Pick<CouponCode, "id" | "couponId" | "code">;
type EarlierCode = Code & Pick<CouponCode, "expiresAt" | "redeemedBy">;
type Grant = EarlierCode & Pick<CodeRequest, "messageId" | "runId" | "contactId"> & { to: string | null };

/** Either a code for each sample, or the first coupon that stops the message. `couponId` is absent if it was deleted. */
export type Draw = { request: CodeRequest } & (
  { outcome: "drawn"; codes: Map<string, Code> } | { outcome: "redeemed" | "lacking"; key: string; couponId?: string }
);

const recipientOf = ({ runId, contactId, to }: Pick<Grant, "runId" | "contactId" | "to">): string =>
  `${runId} ${contactId ?? to}`;

/** The codes that runs have given, for each recipient and each message. */
class GivenCodes {
  private readonly latest = new Map<string, EarlierCode>();

  add(to: Pick<Grant, "messageId" | "runId" | "contactId" | "to">, code: EarlierCode): void {
    for (const holder of [to.messageId, recipientOf(to)]) this.latest.set(`${holder} ${code.couponId}`, code);
  }

  /** The message's own code from an earlier attempt, or else the one that it should repeat. */
  find(request: CodeRequest, couponId: string): EarlierCode | undefined {
    const own = this.latest.get(`${request.messageId} ${couponId}`);
    return own ?? (request.newCode ? undefined : this.latest.get(`${recipientOf(request)} ${couponId}`));
  }
}

async function loadGivenCodes(scope: TenantScope, requests: CodeRequest[]): Promise<GivenCodes> {
  const runIds = requests.map(({ runId }) => runId);
  // A run's email and its text are claimed by different jobs, and must agree on one code.
  await lockNames(
    scope,
    runIds.map((id) => `coupons of ${id}`),
  );
  const grants = await scope.tx.$queryRaw<Grant[]>`
    SELECT c.id, c."couponId", c.code, c."expiresAt", c."redeemedBy", g."messageId", g."runId", g."contactId",
      CASE WHEN g."contactId" IS NULL THEN (SELECT "to" FROM messages WHERE id = g."messageId") END AS "to"
    FROM coupon_grants g JOIN coupon_codes c ON c.id = g."codeId"
    WHERE g."runId" = ANY(${runIds}::uuid[]) ORDER BY c."givenAt", g."messageId"`;
  const given = new GivenCodes();
  for (const grant of grants) given.add(grant, grant);
  return given;
}

/** Those that expire first go first. */
function lockFreeCodes({ tx, now }: TenantScope, coupon: Coupon, count: number): Promise<EarlierCode[]> {
  return tx.$queryRaw`
    SELECT id, "couponId", code, "expiresAt", "redeemedBy" FROM coupon_codes WHERE ${canBeGiven(coupon, now)}
    ORDER BY "expiresAt", id LIMIT ${count} FOR NO KEY UPDATE SKIP LOCKED`;
}

/** Approved words may hold the sample of a coupon that has since been deleted. It stands for whichever now has its key. */
async function loadCouponsBySample({ tx }: TenantScope): Promise<Map<string, { key: string; coupon?: Coupon }>> {
  const all = await tx.coupon.findMany();
  const live = new Map(all.filter(({ deletedAt }) => !deletedAt).map((coupon) => [coupon.key, coupon]));
  return new Map(all.map(({ id, key }) => [sampleCode(id), { key, coupon: live.get(key) }]));
}

/**
 * Chooses codes for messages, in order, and locks the new ones until the transaction ends. Nothing is used up until
 * `grantCodes`. A message in which no sample is a coupon's gets no draw.
 */
export async function drawCodes(scope: TenantScope, candidates: CodeRequest[]): Promise<Draw[]> {
  const bySample = await loadCouponsBySample(scope);
  const requests = candidates.filter(({ samples }) => samples.some((sample) => bySample.has(sample)));
  if (requests.length === 0) return [];
  const given = await loadGivenCodes(scope, requests);
  const free = new Map<string, EarlierCode[]>();

  async function draw(request: CodeRequest, messagesLeft: number): Promise<Draw> {
    const codes = new Map<string, EarlierCode>();
    for (const sample of request.samples) {
      const { key, coupon } = bySample.get(sample) ?? {};
      if (!key) continue;
      if (!coupon?.approvedAt) return { request, outcome: "lacking", key, couponId: coupon?.id };
      const earlier = given.find(request, coupon.id);
      if (earlier?.redeemedBy) return { request, outcome: "redeemed", key };
      const stillWorks = earlier && (!earlier.expiresAt || earlier.expiresAt > scope.now);
      if (!stillWorks && !free.has(coupon.id)) free.set(coupon.id, await lockFreeCodes(scope, coupon, messagesLeft));
      const code = stillWorks ? earlier : free.get(coupon.id)?.[0];
      if (!code) return { request, outcome: "lacking", key, couponId: coupon.id };
      codes.set(sample, code);
    }
    // Only a message that has all its codes takes any.
    for (const code of codes.values()) {
      if (free.get(code.couponId)?.[0] === code) free.get(code.couponId)?.shift();
      given.add(request, code);
    }
    return { request, outcome: "drawn", codes };
  }

  const draws: Draw[] = [];
  for (const request of requests) draws.push(await draw(request, requests.length - draws.length));
  return draws;
}
