import { asJson, Prisma, toJsonText } from "@/server/platform/db";
import type { MessageReason, ReasonCode } from "./message-reason";

interface ReasonColumns<Values> {
  reason: null;
  reasonCode: ReasonCode | null;
  reasonValues: Values;
}

/** For `insertRows` and `updateRows`. It clears `reason`, since a sentence left there would be shown instead. */
export function reasonColumns(reason: MessageReason | null): ReasonColumns<object | null> {
  const { code = null, ...values } = reason ?? {};
  return { reason: null, reasonCode: code, reasonValues: Object.keys(values).length > 0 ? values : null };
}

/** The same for Prisma's `data`. */
export function reasonData(reason: MessageReason | null): ReasonColumns<Prisma.InputJsonValue | typeof Prisma.DbNull> {
  const columns = reasonColumns(reason);
  return { ...columns, reasonValues: columns.reasonValues ? asJson(columns.reasonValues) : Prisma.DbNull };
}

/** The same for the SET clause of an UPDATE. */
export function reasonAssignments(reason: MessageReason | null): Prisma.Sql {
  const { reasonCode, reasonValues } = reasonColumns(reason);
  return Prisma.sql`reason = NULL, "reasonCode" = ${reasonCode}, "reasonValues" = ${reasonValues && toJsonText(reasonValues)}::jsonb`;
}
