// What a team does before something goes live: previews, test runs, starters, approvals and the inbox.
// What only routes, jobs and commands call. No other module imports this one.

export { getPolicy, updatePolicy } from "./approvals/approval-policy";
export { decideApproval } from "./approvals/decide-approval";
export { decideStep, decideSteps, MAX_BULK_DECISIONS } from "./approvals/decide-steps";
export { getApproval, listApprovals } from "./approvals/get-approval";
export { listStepGroup } from "./approvals/list-step-group";
export { previewStep } from "./approvals/preview-step";
export { proposalSchema } from "./approvals/propose-brand";
export { revealRequest } from "./approvals/reveal-request";
export { getChanges } from "./approvals/review-changes";
export { getImpact } from "./approvals/review-impact";
export { addComment, findOpenReview, getThread, THREAD_ENTRY_KINDS } from "./approvals/review-thread";
export { listApprovers } from "./approvals/step-assignee";
export { listVariables } from "./builder/list-variables";
export { loadPickerOptions } from "./builder/load-options";
export { testRun } from "./builder/test-run";
export { testStep } from "./builder/test-step";
export { getOverview } from "./get-overview";
export { chooseDigest, dismissNotice } from "./inbox/change-inbox";
export { getInbox } from "./inbox/get-inbox";
export { sendDigests } from "./inbox/send-digests";
export { listTemplateStarters, previewBrand } from "./previews/preview-starters-and-brand";
export { previewDraft, previewTemplate, previewTemplateApproval } from "./previews/preview-template";
export { listTestRecipients, sendTest } from "./previews/send-test";
export { listTemplateVariables } from "./previews/template-variables";
export { WARNING_KINDS } from "./previews/template-warnings";
export { createFromStarter, listStarters } from "./starters/starters";
export { storeMessaging, updateMessaging } from "./update-messaging";
