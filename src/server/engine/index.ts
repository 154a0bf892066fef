// Flows and their runs, from an arriving event to a sent message. The numbered files follow one purchase.

export { INTERNAL_EVENT_SOURCES } from "./events/claim-events";
export { erasedOrders, orderIdIn, recordDedupeKeys } from "./events/dedupe-keys";
export { readEvent } from "./events/read-event";
export { resealEvent, sealValuesCopiedFromEvents } from "./events/sealed-events";
export { callNode } from "./external-calls/call-node";
export { type FlowDiagramData, inspectDefinition } from "./flows/inspect-definition";
export { loadProgramsOf } from "./flows/load-programs";
export { makeLive } from "./flows/publish-flow";
export { createFlow, lockFlow, readDefinition } from "./flows/save-flow";
export { definitionOf, draftOf, storedDefinition, storedDraft } from "./flows/sealed-definitions";
export {
  BACKTEST_STATUS_VALUES,
  type BacktestOptions,
  backtestOptionsOf,
  type BacktestProgress,
  backtestProgressOf,
  behavesAlike,
  latestBacktestOfVersion,
  testedDefinition,
  versionDefinition,
} from "./flows/stored-backtest";
export { exportFlow, importFlow } from "./flows/transfer-flow";
export { normaliseContactChange } from "./intents/change-contacts";
export { sealApprovalRequest } from "./intents/sealed-approvals";
export { applyRefunds, recordRefunds } from "./orders/apply-refunds";
export { loadRunFacts } from "./runs/load-run-facts";
export { RunContexts } from "./runs/run-contexts";
export { hiddenError, openRun, openStep, runContentColumns, sealStep } from "./runs/sealed-runs";
export { lockRun } from "./runs/signal-run";
export type { StoredRun } from "./runs/stored-run";
export { unpackTrigger } from "./runs/stored-trigger";
export { presentHeadings, withWords } from "./sending/show-words";
