import type { Tx } from "@/server/platform/db";

type FindName = (tx: Tx, where: { id: string }) => Promise<string | undefined>;
const select = { name: true };

/**
 * How to look up each subject type's name. Null for contacts and records about them: the audit log cannot be erased, so
 * it stores only their ids.
 */
const AUDIT_SUBJECTS = {
  flow: async (tx, where) => (await tx.flow.findFirst({ where, select }))?.name,
  template: async (tx, where) => (await tx.template.findFirst({ where, select }))?.name,
  segment: async (tx, where) => (await tx.segment.findFirst({ where, select }))?.name,
  connection: async (tx, where) => (await tx.connection.findFirst({ where, select }))?.name,
  store: async (tx, where) => (await tx.connection.findFirst({ where, select }))?.name,
  coupon: async (tx, where) => (await tx.coupon.findFirst({ where, select }))?.name,
  topic: async (tx, where) => (await tx.topic.findFirst({ where, select }))?.name,
  form: async (tx, where) => (await tx.signUpForm.findFirst({ where, select }))?.name,
  domain: async (tx, where) => (await tx.sendingDomain.findFirst({ where, select }))?.name,
  key: async (tx, where) => (await tx.key.findFirst({ where, select }))?.name,
  field: async (tx, where) => (await tx.field.findFirst({ where }))?.label,
  import: async (tx, where) => (await tx.import.findFirst({ where, select: { fileName: true } }))?.fileName,
  contact: null,
  run: null,
  message: null,
  approval: null,
} satisfies Record<string, FindName | null>;

export type AuditSubjectType = keyof typeof AUDIT_SUBJECTS;

const BY_ACTION_OR_ROUTER: Record<string, AuditSubjectType> = {
  "segments.sendCampaign": "flow",
  "contacts.export": "segment",
  "privacy.export": "contact",
  "admin.copyFlow": "flow",
  "reveals.attribute": "contact",
  "reveals.message": "message",
  "reveals.run": "run",
  "reveals.request": "approval",
  flows: "flow",
  starters: "flow",
  triggers: "flow",
  reports: "flow",
  brakes: "flow",
  templates: "template",
  segments: "segment",
  connections: "connection",
  stores: "store",
  coupons: "coupon",
  topics: "topic",
  forms: "form",
  domains: "domain",
  keys: "key",
  fields: "field",
  imports: "import",
  contacts: "contact",
  runs: "run",
  messages: "message",
  approvals: "approval",
  reviews: "approval",
};

export function subjectTypeOf(action: string): AuditSubjectType | null {
  return BY_ACTION_OR_ROUTER[action] ?? BY_ACTION_OR_ROUTER[action.split(".")[0] ?? ""] ?? null;
}

export interface AuditSubject {
  id: string;
  name?: string;
}

/** Looks up the record that an action applied to. Undefined if no record of the action's subject type has this id. */
export async function findAuditSubject(
  tx: Tx,
  action: string,
  id: string | undefined,
): Promise<AuditSubject | undefined> {
  if (!id) return undefined;
  const type = subjectTypeOf(action);
  const findName = type && AUDIT_SUBJECTS[type];
  if (!findName) return { id };
  const name = await findName(tx, { id });
  return name === undefined ? undefined : { id, name };
}

export function withAuditSubject(
  summary: string,
  subject: AuditSubject | undefined,
): { summary: string; subjectId?: string } {
  return { summary: subject?.name ? `${summary}: “${subject.name}”` : summary, subjectId: subject?.id };
}
