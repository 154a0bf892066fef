import { z } from "zod";
import type { ExternalReply } from "@/server/tenancy";
import { StoreBusy, StoreProblem } from "../../store-api";

export function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const CLOSED: Record<number, string> = {
  402: "Shopify has frozen the shop until its bill is paid.",
  404: "Shopify has no shop at this address. Look it up under Settings, Domains.",
  423: "Shopify has locked the shop. Ask Shopify's support why.",
};

export function throwIfUnavailable({ status, headers }: ExternalReply): void {
  if (status === 429) throw new StoreBusy(Math.min(Number(headers["retry-after"]) || 2, 600) * 1_000);
  if (status >= 500) throw new StoreProblem(`Shopify answered with an error (${status}).`, true);
  if (CLOSED[status]) throw new StoreProblem(CLOSED[status]);
}

/** Why Shopify would not carry out a mutation. */
export const userErrors = z.array(
  z.object({ message: z.string(), code: z.string().nullish(), field: z.array(z.string()).nullish() }),
);

export const describeErrors = (errors: { message: string }[]): string =>
  [...new Set(errors.map(({ message }) => message.replace(/\.?$/, ".")))].join(" ").slice(0, 300);
