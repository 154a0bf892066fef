// Tenants and who may act in them: settings, limits, sign-in, keys, teams, audit, connections and approval requests.

export { authorsOf, templateAuthors, unapprovedAuthors, withActor } from "./approvals/authors";
export { requestVersionApproval, withdrawApprovals } from "./approvals/request-approval";
export { recordAudit } from "./audit/record-audit";
export { recordExport } from "./audit/record-export";
export { recordReveal, requireRevealPermission } from "./audit/record-reveal";
export { type Actor, type ActorScope, type AuthorisedActor, hasRole, inActorScope, ROLES } from "./auth/actor";
export { hashSecret, sameSecret } from "./auth/secrets";
export { checkConnectionKinds } from "./connections/check-connection-kinds";
export type { Egress } from "./connections/clients/address-guard";
export { type ExternalReply, guardedRequest } from "./connections/clients/guarded-request";
export { sendRequest } from "./connections/clients/http";
export { createEgress, createServices } from "./connections/clients/services";
export { inSmtpSession } from "./connections/clients/smtp";
export { withEgressTimeout } from "./connections/clients/time-limit";
export { loadTwilio, twilioClient } from "./connections/clients/twilio";
export { baseUrl, resendSettings, smtpSettings, twilioSettings, webAddress } from "./connections/connection-settings";
export { secretsOf } from "./connections/connection-types";
export { deleteConnection } from "./connections/delete-connection";
export { openConnection } from "./connections/open-connection";
export { Redactor } from "./connections/redactor";
export { refuseRestricted, refuseRestrictedUse } from "./connections/restrict-connections";
export { createConnection } from "./connections/save-connection";
export { type ConnectionSecrets, readableSecrets } from "./connections/sealed-secrets";
export {
  shopifySettings,
  STORE_CONNECTION_TYPES,
  STORE_TYPES,
  type StoreType,
  stripeSettings,
  wooCommerceSettings,
} from "./connections/store-types";
export { providerWebhookUrl, webhookUrl } from "./connections/webhook-url";
export type { UserWithTenants } from "./cross-tenant/users";
export { dayOf, monthStart } from "./limits/periods";
export { type Limits, limitsOf, limitsSchema } from "./limits/tenant-limits";
export { warnOfLimit } from "./limits/warn-of-limit";
export { DIGEST_DELAY_MS, DIGEST_PURPOSE, type DigestChoice } from "./notices/digest-settings";
export { raiseNotice } from "./notices/raise-notice";
export { inviteMember } from "./team/invite-member";
export { createTenant } from "./tenants/create-tenant";
export {
  MAX_ATTRIBUTION_DAYS,
  messagingOf,
  messagingSchema,
  type MessagingSettings,
} from "./tenants/messaging-settings";
export { type Retention, retentionCutoff, retentionOf } from "./tenants/retention-settings";
export { tenantFacts } from "./tenants/tenant-facts";
