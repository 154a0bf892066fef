// The database: tenant transactions, locks, bulk writes, paging, tallies and the Prisma types.

export { batchCalls } from "./batch-calls";
export { asJson, insertRows, insertStatement, recordset, toJsonText, updateRows } from "./bulk";
export { SLICE_BYTES, withinSliceBytes } from "./byte-limit";
export { ConnectionShares } from "./connection-shares";
export { openDatabase } from "./database";
export { isBadData, WriteConflict } from "./database-errors";
export { tlsAdvice, withVerifiedTls } from "./database-tls";
export { escapeLike } from "./escape-like";
export { ENGINE_LOCK, lock, lockNames, tryLock } from "./locks";
export { migrate } from "./migrate";
export { mapPage, page, type Page, type PageInput } from "./page";
export type { Tx } from "./raw-queries";
export { openSession } from "./session";
export { allTimeTallies, sumTallies } from "./tallies";
export { tenantFilter } from "./tenant-filter";
export { inTenant, type TenantScope, unlessSuspended } from "./tenant-scope";
export * from "./generated/client";
