import type { Scope } from "../db/scope";
import { ofKind } from "../messages/get-message";
import { providerFor } from "../messages/providers/provider-for";

export interface Overview {
  appUrl: string;
  mail: "mailbox" | "provider";
  flows: number;
  liveFlows: number;
  contacts: number;
  orders: number;
  activeRuns: number;
  failedRuns: number;
  sentMessages: number;
  pendingApprovals: number;
}

export async function getOverview(scope: Scope): Promise<Overview> {
  const { app, tx } = scope;
  return {
    appUrl: app.config.appUrl,
    mail: (await providerFor(scope, "email")).name === "mailbox" ? "mailbox" : "provider",
    flows: await tx.flow.count({ where: { archivedAt: null } }),
    liveFlows: await tx.flow.count({ where: { liveVersionId: { not: null }, pausedAt: null } }),
    contacts: await tx.contact.count(),
    orders: await tx.order.count(),
    activeRuns: await tx.run.count({ where: { endedAt: null } }),
    failedRuns: await tx.run.count({ where: { status: "failed" } }),
    sentMessages: await tx.message.count({ where: { status: "sent", ...ofKind("messages") } }),
    pendingApprovals: await tx.approval.count({ where: { status: "pending" } }),
  };
}
