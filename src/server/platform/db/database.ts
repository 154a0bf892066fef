import { PrismaPg } from "@prisma/adapter-pg";
import type { Log } from "../log";
import { found } from "../request-error";
import { ConnectionPool } from "./connection-pool";
import { ConnectionShares } from "./connection-shares";
import { PrismaClient, type Tenant } from "./generated/client";
import { type Tx, withDirectRawQueries } from "./raw-queries";

export interface Database {
  /** Connects as the role that row-level security applies to. It sees no rows outside `inTenant`. */
  scoped: PrismaClient;
  /** Connects as the tables' owner, which sees every tenant. Only a module's cross-tenant folder may use it. */
  unscoped: PrismaClient;
  /** Opens a transaction that sees one tenant. Use it through `inTenant`. */
  tenantTransaction<T>(tenantId: string, work: (tx: Tx, tenant: Tenant) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

const prismaOn = ({ pool }: ConnectionPool): PrismaClient =>
  new PrismaClient({
    adapter: new PrismaPg(pool, { disposeExternalPool: true }),
    transactionOptions: { maxWait: 15_000, timeout: 120_000 },
  });

const TENANT_CONNECTIONS = 16;
/** One tenant's slow query or long wait for a lock must not keep its connection for good. */
const TENANT_SETTINGS = { role: "millrace_app", lock_timeout: "30s", statement_timeout: "100s" };

export async function openDatabase(url: string, log: Log): Promise<Database> {
  const tenantPool = new ConnectionPool(url, { max: TENANT_CONNECTIONS, settings: TENANT_SETTINGS }, log);
  const shares = new ConnectionShares(TENANT_CONNECTIONS);
  const scoped = prismaOn(tenantPool);
  const ownerPool = new ConnectionPool(url, { max: 4, settings: {} }, log);
  const unscoped = withDirectRawQueries(prismaOn(ownerPool), (query) => ownerPool.pool.query(query));
  await Promise.all([scoped.$queryRaw`SELECT 1`, unscoped.$queryRaw`SELECT 1`]);
  return {
    scoped,
    unscoped,
    tenantTransaction: (tenantId, work) =>
      shares.use(tenantId, () =>
        scoped.$transaction(async (prisma) => {
          const [row] = await prisma.$queryRaw<(Tenant & { connectionId: string | null })[]>`
          SELECT *, current_setting('millrace.connection', true) AS "connectionId" FROM enter_tenant(${tenantId}::uuid)`;
          const { connectionId, ...tenant } = found(row, "tenant");
          return work(withDirectRawQueries(prisma, await tenantPool.borrow(connectionId)), tenant);
        }),
      ),
    close: async () => void (await Promise.all([scoped.$disconnect(), unscoped.$disconnect()])),
  };
}
