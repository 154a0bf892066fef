import type { Scope } from "../db/scope";

export const webhookUrl = ({ app, tenant }: Scope, connectionId: string): string =>
  `${app.config.appUrl}/api/stores/${tenant.id}/${connectionId}`;
