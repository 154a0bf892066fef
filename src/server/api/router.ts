import { accountRouter } from "./routers/account";
import { adminRouter } from "./routers/admin";
import { approvalsRouter } from "./routers/approvals";
import { contactsRouter } from "./routers/contacts";
import { brakesRouter } from "./routers/brakes";
import { whyRouter } from "./routers/why";
import { backtestsRouter } from "./routers/backtests";
import { revealsRouter } from "./routers/reveals";
import { privacyRouter } from "./routers/privacy";
import { vaultRouter } from "./routers/vault";
import { reviewsRouter } from "./routers/reviews";
import { usageRouter } from "./routers/usage";
import { inboxRouter } from "./routers/inbox";
import { auditRouter } from "./routers/audit";
import { teamRouter } from "./routers/team";
import { eventsRouter } from "./routers/events";
import { flowsRouter } from "./routers/flows";
import { fieldsRouter } from "./routers/fields";
import { importsRouter } from "./routers/imports";
import { storesRouter } from "./routers/stores";
import { keysRouter } from "./routers/keys";
import { messagesRouter } from "./routers/messages";
import { productsRouter } from "./routers/products";
import { runsRouter } from "./routers/runs";
import { segmentsRouter } from "./routers/segments";
import { templatesRouter } from "./routers/templates";
import { tenantRouter } from "./routers/tenant";
import { builderRouter } from "./routers/builder";
import { connectionsRouter } from "./routers/connections";
import { contentRouter } from "./routers/content";
import { domainsRouter } from "./routers/domains";
import { formsRouter } from "./routers/forms";
import { messagingRouter } from "./routers/messaging";
import { reportsRouter } from "./routers/reports";
import { suppressionsRouter } from "./routers/suppressions";
import { topicsRouter } from "./routers/topics";
import { nodesRouter } from "./routers/nodes";
import { startersRouter } from "./routers/starters";
import { triggersRouter } from "./routers/triggers";
import { router } from "./trpc";

export const appRouter = router({
  account: accountRouter,
  admin: adminRouter,
  approvals: approvalsRouter,
  builder: builderRouter,
  connections: connectionsRouter,
  contacts: contactsRouter,
  content: contentRouter,
  events: eventsRouter,
  flows: flowsRouter,
  fields: fieldsRouter,
  imports: importsRouter,
  keys: keysRouter,
  stores: storesRouter,
  messages: messagesRouter,
  messaging: messagingRouter,
  domains: domainsRouter,
  suppressions: suppressionsRouter,
  topics: topicsRouter,
  forms: formsRouter,
  reports: reportsRouter,
  nodes: nodesRouter,
  products: productsRouter,
  runs: runsRouter,
  segments: segmentsRouter,
  templates: templatesRouter,
  starters: startersRouter,
  tenant: tenantRouter,
  triggers: triggersRouter,
  brakes: brakesRouter,
  why: whyRouter,
  backtests: backtestsRouter,
  reveals: revealsRouter,
  privacy: privacyRouter,
  vault: vaultRouter,
  reviews: reviewsRouter,
  usage: usageRouter,
  inbox: inboxRouter,
  audit: auditRouter,
  team: teamRouter,
});

export type AppRouter = typeof appRouter;
