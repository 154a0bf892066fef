import type { Channel, TenantScope } from "@/server/platform/db";
import { providerWebhookUrl } from "@/server/tenancy";
import { describeProblem, listProblems } from "../problems/channel-problem";
import { CHANNEL_TYPES, providerFor } from "../providers/provider-for";
import { addressOf } from "./sender";

async function describeChannel(scope: TenantScope, channel: Channel) {
  const provider = await providerFor(scope, channel);
  const connections = await scope.tx.connection.findMany({
    where: { type: { in: CHANNEL_TYPES[channel] } },
    select: { id: true, name: true, type: true },
    orderBy: { name: "asc" },
  });
  const problem = (await listProblems(scope)).find((one) => one.channel === channel);
  return {
    provider: provider.name,
    from: "from" in provider ? provider.from : null,
    problem: "reason" in provider ? provider.reason : problem ? describeProblem(problem) : null,
    connections: connections.map((connection) => ({
      ...connection,
      webhookUrl: connection.type === "smtp" ? null : providerWebhookUrl(scope, connection),
    })),
  };
}

/** For each channel: the provider and sender that the next message would use, and the connections available. */
export async function describeSending(scope: TenantScope) {
  const { app, tenant } = scope;
  return {
    demo: tenant.demo,
    hasPlatformAccount: Boolean(app.config.resend) && !tenant.demo,
    platformAddress: addressOf(app.config.emailFrom),
    email: await describeChannel(scope, "email"),
    sms: await describeChannel(scope, "sms"),
  };
}
