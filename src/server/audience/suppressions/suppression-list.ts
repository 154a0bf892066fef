import { toEmailAddress } from "@/flow/email-address";
import { found, RequestError } from "@/server/platform";
import { escapeLike, page, type Page, type PageInput, type Suppression, type TenantScope } from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { toPhoneNumber } from "../contacts/phone-number";
import { liftComplaints } from "./complaints";
import { suppress, type SuppressionCause } from "./suppress";

export function listSuppressions(
  { tx }: TenantScope,
  { search = "", cause, ...paging }: PageInput & { search?: string; cause?: SuppressionCause },
): Promise<Page<Suppression>> {
  // Phone numbers are stored in E.164, so also search without punctuation and leading zeros.
  const isNumber = /^[+(]?\d[\d ()-]*$/.test(search);
  const forms = [
    toEmailAddress(search) ?? search.toLowerCase(),
    ...(isNumber ? [search.replace(/\D/g, "").replace(/^0+(?=.)/, "")] : []),
  ];
  const filter = { cause, OR: forms.map((form) => ({ address: { contains: escapeLike(form) } })) };
  return page(
    paging,
    () => tx.suppression.count({ where: filter }),
    (window) => tx.suppression.findMany({ ...window, where: { ...window.where, ...filter } }),
  );
}

export async function addSuppression(
  scope: TenantScope,
  input: { address: string; detail?: string },
): Promise<Suppression> {
  const address = toEmailAddress(input.address) ?? toPhoneNumber(input.address, scope.tenant.country);
  if (!address)
    throw new RequestError("BAD_REQUEST", "Enter one email address, or a phone number with its country code.");
  await suppress(scope, [address], "manual", input.detail);
  return found(await scope.tx.suppression.findFirst({ where: { address } }), "suppression");
}

export async function removeSuppression(scope: ActorScope, input: { id: string }): Promise<{ id: string }> {
  const { id, address } = found(await scope.tx.suppression.findFirst({ where: { id: input.id } }), "suppression");
  await scope.tx.suppression.deleteMany({ where: { id } });
  await liftComplaints(scope, address, scope.actor.name);
  return { id };
}
