import type { Approval } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { sealRow } from "./sealed-rows";

type Words = Pick<Approval, "id" | "title" | "details">;

/** The columns that store the words of a run's request, when they may hold an encrypted value. */
export function sealRequest(scope: Scope, { id, title, details }: Words): Words & { sealed: string } {
  const sealed = sealRow(scope, "approvals", id, { title, details });
  return { id, title: "A request that holds encrypted data", details: null, sealed };
}
