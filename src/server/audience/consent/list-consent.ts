import { found } from "@/server/platform";
import { type ConsentRecord, mapPage, page, type Page, type PageInput, type TenantScope } from "@/server/platform/db";
import type { ConsentKind } from "./consent-state";

type ListedRecord = Pick<ConsentRecord, "id" | "address" | "channel" | "explicit" | "source" | "at"> & {
  kind: ConsentKind;
  topic: string | null;
};

/** What a contact has agreed to and refused, latest first. */
export async function listConsent({ tx }: TenantScope, input: PageInput & { id: string }): Promise<Page<ListedRecord>> {
  found(await tx.contact.findFirst({ where: { id: input.id }, select: { id: true } }), "contact");
  const where = { contactId: input.id, carried: false };
  const records = await page(
    input,
    () => tx.consentRecord.count({ where }),
    async ({ take }) => {
      const last = input.cursor && (await tx.consentRecord.findFirst({ where: { ...where, id: input.cursor } }));
      const after = last && { OR: [{ at: { lt: last.at } }, { at: last.at, seq: { lt: last.seq } }] };
      const orderBy = [{ at: "desc" }, { seq: "desc" }] as const;
      return tx.consentRecord.findMany({
        where: { ...where, ...after },
        orderBy: [...orderBy],
        take,
        include: { topic: true },
      });
    },
  );
  return mapPage(records, ({ kind, topic, ...record }) => ({
    ...record,
    kind: kind as ConsentKind,
    topic: topic?.name ?? null,
  }));
}
