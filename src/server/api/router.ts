import { accountRouter } from "./routers/account";
import { adminRouter } from "./routers/admin";
import { approvalsRouter } from "./routers/approvals";
import { contactsRouter } from "./routers/contacts";
import { eventsRouter } from "./routers/events";
import { flowsRouter } from "./routers/flows";
import { keysRouter } from "./routers/keys";
import { messagesRouter } from "./routers/messages";
import { productsRouter } from "./routers/products";
import { runsRouter } from "./routers/runs";
import { segmentsRouter } from "./routers/segments";
import { templatesRouter } from "./routers/templates";
import { tenantRouter } from "./routers/tenant";
import { router } from "./trpc";

export const appRouter = router({
  account: accountRouter,
  admin: adminRouter,
  approvals: approvalsRouter,
  contacts: contactsRouter,
  events: eventsRouter,
  flows: flowsRouter,
  keys: keysRouter,
  messages: messagesRouter,
  products: productsRouter,
  runs: runsRouter,
  segments: segmentsRouter,
  templates: templatesRouter,
  tenant: tenantRouter,
});

export type AppRouter = typeof appRouter;
