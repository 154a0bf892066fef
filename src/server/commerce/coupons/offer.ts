import { z } from "zod";
import { formatMoney } from "@/flow/money";
import { pluralise } from "@/flow/format-text";

const money = z.number("must be a number").positive("must be more than 0").max(1e9);

/** What a code that a store makes is good for. Amounts are in the store's currency. */
export const offerSchema = z
  .object({
    kind: z.enum(["percent", "amount", "free-shipping"]),
    value: money.optional().describe("The percentage or the amount."),
    minimum: money.optional().describe("What the basket must come to."),
    validDays: z.int().min(1).max(730).optional().describe("A code works for at least this long after it is sent."),
    endsAt: z.iso.datetime({ offset: true }).optional().describe("When every code stops working."),
  })
  .superRefine(({ kind, value, validDays, endsAt }, context) => {
    const refuse = (path: string, message: string): void => context.addIssue({ code: "custom", path: [path], message });
    if (kind === "free-shipping" ? value !== undefined : value === undefined)
      refuse("value", value === undefined ? "is needed" : "is not used for free shipping");
    if (kind === "percent" && value !== undefined && value > 100) refuse("value", "can be 100 at most");
    if (validDays && endsAt) refuse("endsAt", "cannot be given together with a number of days");
  });

export type Offer = z.infer<typeof offerSchema>;

/** Such as "10% off orders of $50.00 or more, for 14 days". */
export function describeOffer(
  { kind, value = 0, minimum, validDays, endsAt }: Offer,
  { currency, timezone: timeZone }: { currency: string; timezone: string },
): string {
  const benefit = {
    percent: `${value}% off`,
    amount: `${formatMoney(value, currency)} off`,
    "free-shipping": "Free shipping",
  };
  const orders = minimum
    ? `${kind === "free-shipping" ? " on" : ""} orders of ${formatMoney(minimum, currency)} or more`
    : "";
  const end = endsAt && new Date(endsAt).toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short", timeZone });
  return `${benefit[kind]}${orders}${validDays ? `, for ${pluralise(validDays, "day")}` : ""}${end ? `, until ${end}` : ""}`;
}
