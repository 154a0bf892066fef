import { z } from "zod";
import type { ExternalReply } from "@/server/tenancy";
import { type StoreAccess, StoreBusy, StoreProblem } from "../../store-api";
import { requestStore, StoreOverwhelmed } from "../../store-request";
import { accessToken, forgetToken, lastingToken } from "./access-token";
import { describeErrors, jsonOf, throwIfUnavailable } from "./replies";

const API_VERSION = "2026-07";

/** Protected fields that Millrace can do without. Shopify gives null for them, with an error beside the data. */
const OPTIONAL_FIELDS = /^(firstName|lastName|phone|defaultPhoneNumber|(billing|shipping|default)Address)$/;

const replySchema = z.object({
  data: z.unknown().optional(),
  errors: z
    .array(
      z.object({
        message: z.string(),
        path: z.array(z.unknown()).nullish(),
        extensions: z.object({ code: z.string().optional() }).nullish(),
      }),
    )
    .catch([]),
  extensions: z
    .object({
      cost: z.object({
        throttleStatus: z.object({
          maximumAvailable: z.number(),
          currentlyAvailable: z.number(),
          restoreRate: z.number().positive(),
        }),
      }),
    })
    .optional()
    .catch(undefined),
});
type Reply = z.infer<typeof replySchema>;

const isWithheldField = ({ path, extensions }: Reply["errors"][number]): boolean =>
  extensions?.code === "ACCESS_DENIED" && !!path?.some((step) => OPTIONAL_FIELDS.test(String(step)));

/** Until the allowance is whole again, so that a record which takes several requests gets through. */
function refillMs({ extensions }: Reply): number {
  if (!extensions) return 10_000;
  const { maximumAvailable, currentlyAvailable, restoreRate } = extensions.cost.throttleStatus;
  return Math.min(Math.max(Math.ceil((maximumAvailable - currentlyAvailable) / restoreRate), 1), 60) * 1_000;
}

function throwErrors(reply: Reply): void {
  const errors = reply.errors.filter((error) => !isWithheldField(error));
  if (errors.length === 0) return;
  const has = (code: string): boolean => errors.some(({ extensions }) => extensions?.code === code);
  const said = describeErrors(errors);
  if (has("THROTTLED")) throw new StoreBusy(refillMs(reply));
  if (has("MAX_COST_EXCEEDED") || has("TIMEOUT")) throw new StoreOverwhelmed(`Shopify answered: ${said}`, true);
  if (/not approved to|protected.customer.data/i.test(said))
    throw new StoreProblem(
      "Shopify withholds customers' data from the app. In the app's settings, under Access requests, turn on protected customer data with name, email, phone and address. If the shop's plan does not allow that, set up webhooks by hand instead.",
    );
  if (has("ACCESS_DENIED")) throw new StoreProblem(`The app lacks a permission. Shopify answered: ${said}`);
  throw new StoreProblem(`Shopify answered: ${said}`, has("INTERNAL_SERVER_ERROR"));
}

async function post(access: StoreAccess, body: string): Promise<ExternalReply> {
  const url = new URL(`/admin/api/${API_VERSION}/graphql.json`, access.address);
  const headers = { "content-type": "application/json", "x-shopify-access-token": await accessToken(access) };
  const reply = await requestStore(access.egress, url, { method: "POST", headers, body });
  if (reply.status === 401) forgetToken(access);
  return reply;
}

/** Sends a query or mutation. `withholdsFields` tells that some of a person's details were left out. */
export async function ask<Data>(
  access: StoreAccess,
  query: string,
  variables: object,
  schema: z.ZodType<Data>,
): Promise<Data & { withholdsFields: boolean }> {
  const body = JSON.stringify({ query, variables });
  let answer = await post(access, body);
  if (answer.status === 401 && !lastingToken(access)) answer = await post(access, body);
  const reply = replySchema.safeParse(jsonOf(answer.text)).data;
  if (reply) throwErrors(reply);
  throwIfUnavailable(answer);
  if (answer.status === 401 || answer.status === 403)
    throw new StoreProblem(
      "Shopify refused the app's token. Check that the app is still installed, and connect again.",
    );
  const data = schema.safeParse(reply?.data);
  if (!data.success) throw new StoreProblem(`Shopify's answer (${answer.status}) could not be read.`, true);
  return { ...data.data, withholdsFields: !!reply?.errors.length };
}
