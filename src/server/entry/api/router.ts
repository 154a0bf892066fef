import { accountRouter } from "./routers/account";
import { adminRouter } from "./routers/admin";
import { approvalsRouter } from "./routers/approvals";
import { auditRouter } from "./routers/audit";
import { backtestsRouter } from "./routers/backtests";
import { brakesRouter } from "./routers/brakes";
import { builderRouter } from "./routers/builder";
import { connectionsRouter } from "./routers/connections";
import { contactsRouter } from "./routers/contacts";
import { contentRouter } from "./routers/content";
import { couponsRouter } from "./routers/coupons";
import { domainsRouter } from "./routers/domains";
import { eventsRouter } from "./routers/events";
import { fieldsRouter } from "./routers/fields";
import { flowsRouter } from "./routers/flows";
import { formsRouter } from "./routers/forms";
import { importsRouter } from "./routers/imports";
import { inboxRouter } from "./routers/inbox";
import { keysRouter } from "./routers/keys";
import { messagesRouter } from "./routers/messages";
import { messagingRouter } from "./routers/messaging";
import { nodesRouter } from "./routers/nodes";
import { privacyRouter } from "./routers/privacy";
import { productsRouter } from "./routers/products";
import { reportsRouter } from "./routers/reports";
import { revealsRouter } from "./routers/reveals";
import { reviewsRouter } from "./routers/reviews";
import { runsRouter } from "./routers/runs";
import { segmentsRouter } from "./routers/segments";
import { startersRouter } from "./routers/starters";
import { storesRouter } from "./routers/stores";
import { suppressionsRouter } from "./routers/suppressions";
import { teamRouter } from "./routers/team";
import { templatesRouter } from "./routers/templates";
import { tenantRouter } from "./routers/tenant";
import { topicsRouter } from "./routers/topics";
import { triggersRouter } from "./routers/triggers";
import { usageRouter } from "./routers/usage";
import { vaultRouter } from "./routers/vault";
import { whyRouter } from "./routers/why";
import { router } from "./trpc";

export const appRouter = router({
  account: accountRouter,
  admin: adminRouter,
  approvals: approvalsRouter,
  builder: builderRouter,
  connections: connectionsRouter,
  contacts: contactsRouter,
  content: contentRouter,
  coupons: couponsRouter,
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
