import type { Scope } from "../db/scope";

export const webhookUrl = ({ app, tenant }: Scope, connectionId: string): string =>
  `${app.config.appUrl}/api/stores/${tenant.id}/${connectionId}`;

export const providerWebhookUrl = ({ app, tenant }: Scope, { type, id }: { type: string; id: string }): string =>
  `${app.config.appUrl}/api/providers/${type}/${tenant.id}/${id}`;
