// What happened, or would have: reports, backtests, timelines and "why".
// What only routes, jobs and commands call. No other module imports this one.

export { getBacktest, getJourney, getVersionBacktest, listBacktests } from "./backtests/get-backtest";
export { listBacktestQuestions } from "./backtests/list-questions";
export { runBacktest } from "./backtests/run-backtest";
export { cancelBacktest, startBacktest } from "./backtests/start-backtest";
export { experimentsTable, type ExportRows, peopleTable, reportTable } from "./reports/export-tables";
export { couponReportSchema, getCouponReport } from "./reports/get-coupon-report";
export { experimentsSchema, getExperiments } from "./reports/get-experiments";
export { getReport, reportSchema } from "./reports/get-report";
export { listPeople, peopleFilterSchema, personSchema } from "./reports/list-people";
export { reportFilterSchema } from "./reports/report-filter";
export { getTimeline } from "./timeline/get-timeline";
export { explainFlowForContact, explainOrder } from "./why/explain-contact";
export { flowExplanationSchema } from "./why/flow-explanation";
export { listReasonPeople } from "./why/list-reason-people";
export { pruneRefusals } from "./why/prune-refusals";
export { reasonTotalsSchema, totalReasons } from "./why/total-reasons";
