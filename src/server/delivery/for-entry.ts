// What only routes, jobs and commands call. Other modules import from index.ts.

export { withSignedLink } from "./bodies/signed-links";
export { brakeChangesSchema, brakeSettingsSchema, getBrakeSettings, updateBrakeSettings } from "./brake/brake-settings";
export { decideBrake } from "./brake/decide-brake";
export { brakeDetailSchema, brakeSchema, brakeStatus, getBrake, listBrakes } from "./brake/get-brake";
export { describeSending } from "./channels/describe-sending";
export { receiveResendEvent } from "./channels/resend-webhook";
export { addDomain, checkDomain, dnsRecords, listDomains, removeDomain } from "./channels/sending-domains";
export { receiveTwilioRequest } from "./channels/twilio-webhook";
export type { WebhookTarget } from "./channels/webhook-connection";
export { platformProblemSchema } from "./cross-tenant/platform-problems";
export { holdDecision } from "./outbox/holds";
export { countResendable, resendFailed } from "./outbox/resend-failed";
export { RESOLUTIONS, resolveMessage } from "./outbox/resolve-message";
export { outageSchema } from "./problems/channel-problem";
export { checkChannels } from "./problems/hold-channel";
export { signUp } from "./sign-up/sign-up";
export { botReasonFromRequest } from "./tracking/bot-detection";
export { classifyEngagement } from "./tracking/classify-engagement";
export { listTouches } from "./tracking/list-touches";
export { recordTouch } from "./tracking/record-touch";
