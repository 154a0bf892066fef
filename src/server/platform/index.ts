// What every other module stands on: the app, settings, errors, the vault, sealed rows, wake-ups and node types.

export type { App } from "./app";
export {
  clearDirectSecret,
  countDirectSecrets,
  countKeysByMaster,
  findDataKeys,
  findDirectSecrets,
  findTenantsToRewrap,
  findTenantsUnderOtherMasters,
  swapWrappedKey,
} from "./cross-tenant/data-keys";
export { findDueWork } from "./cross-tenant/due-work";
export {
  clearAttempts,
  clearAttemptsByPrefix,
  countAttempt,
  countInWindow,
  type RateLimitWindow,
  readRateLimitWindow,
  refundAttempt,
  reserveRateSlot,
} from "./cross-tenant/rate-limits";
export { joinQueue, type Pace, pauseTurns, takeTurn } from "./cross-tenant/turns";
export { BYTE_ORDER_MARK, fromCsvCell, toCsvLine } from "./csv";
export { storedJson, type StoredJson, withoutValues } from "./encryption/sealed-json";
export { openRow, sealRow, stepRecordId, unsealRow } from "./encryption/sealed-rows";
export { encryptedFieldsOf } from "./encryption/tenant-fields";
export { backOffIfStalled } from "./jobs/back-off";
export { DELIVERY_JOBS, JOB_NAMES } from "./jobs/driver";
export { describeFault, isRowFault } from "./jobs/faults";
export { scheduleChore } from "./jobs/schedule-chore";
export { setAside, subjectsSetAside } from "./jobs/set-aside";
export { givingWay, isolatingFaults, withinTimeBudget } from "./jobs/slice";
export { found, RequestError, throwFieldError } from "./request-error";
export { wrongMasterKey } from "./vault/keyring";
export { makeKeys } from "./vault/make-keys";
export { isEnvironmentKey } from "./vault/master-key";
export { evictVaults, openVault } from "./vault/open-vault";
export {
  CONNECTION_SECRETS,
  opensDirectly,
  SEALED_COLUMNS,
  SEALED_TABLES,
  type SealedColumn,
  type SealedTable,
  STORE_CREDENTIALS,
} from "./vault/sealed-columns";
export { Vault } from "./vault/vault";
export { AlteredValue, explainToOperator, KeyUnavailable, StaleVault, VaultError } from "./vault/vault-error";
