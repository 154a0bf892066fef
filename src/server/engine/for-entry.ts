// What only routes, jobs and commands call. Other modules import from index.ts.

export { ingestEvents } from "./1-ingest-events";
export { processEvents } from "./2-process-events";
export { advanceRuns } from "./4-advance-runs";
export { deliverMessages } from "./6-deliver-messages";
export { ingestBatched } from "./events/ingest-batched";
export { getEvent, listEvents } from "./events/list-events";
export { sendTestPurchase } from "./events/send-test-purchase";
export { performSteps } from "./external-calls/perform-steps";
export { archiveFlow, unarchiveFlow } from "./flows/archive-flow";
export { countAtNodes } from "./flows/count-at-nodes";
export { createCampaign } from "./flows/create-campaign";
export { FLOW_STATUSES, getFlow, listFlows } from "./flows/get-flow";
export { pauseFlow, resumeFlow } from "./flows/pause-flow";
export { publishFlow } from "./flows/publish-flow";
export { duplicateFlow, updateFlow } from "./flows/save-flow";
export { FLOW_VERSION_STATUSES, getVersion, listVersions, restoreVersion } from "./flows/versions";
export { countWaitingRuns } from "./flows/waiting-runs";
export { advanceCohort } from "./runs/advance-cohort";
export { cancelRun, resumeRun, retryFailedRuns, retryRun } from "./runs/control-runs";
export { getRun, listRuns } from "./runs/get-run";
export { getMessage, listMessages } from "./sending/get-message";
export { receiveStoreWebhook } from "./stores/receive-store-webhook";
export { fireTriggers } from "./triggers/fire-triggers";
export { listTriggers, rotateWebhooks } from "./triggers/list-triggers";
export { receiveWebhook } from "./triggers/receive-webhook";
export { refreshSegments } from "./triggers/refresh-segments";
export { runFlow } from "./triggers/start-run";
