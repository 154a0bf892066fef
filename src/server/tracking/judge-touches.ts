import type { App } from "../app";
export const judgeTouches = (_app: App, _tenantId: string): Promise<number> => Promise.resolve(0);
