import type { App } from "../app";
import { inTenant } from "../db/scope";
import { toCsvLine } from "../csv";
import { findImport } from "./get-import";
import { type Row, stateOf } from "./import-state";
import { REFUSAL_HEADERS } from "./recognise-columns";

const PAGE = 1_000;

/** The refused rows as CSV, under the file's own headers, so that they can be corrected and imported. */
export async function refusedRows(app: App, tenantId: string, id: string): Promise<AsyncIterable<Buffer>> {
  const { headers } = stateOf(await inTenant(app, tenantId, (scope) => findImport(scope, id))).layout;
  const pageAfter = (line: number): Promise<(Row & { reason: string })[]> =>
    inTenant(
      app,
      tenantId,
      ({ tx }) => tx.$queryRaw`
        SELECT line, cells, reason FROM import_rows WHERE "importId" = ${id}::uuid AND line > ${line} ORDER BY line LIMIT ${PAGE}`,
    );

  return (async function* () {
    yield Buffer.from(`\ufeff${toCsvLine([...REFUSAL_HEADERS, ...headers])}`);
    for (let rows = await pageAfter(0); rows.length > 0; rows = await pageAfter(rows.at(-1)?.line ?? 0))
      yield Buffer.from(rows.map(({ line, reason, cells }) => toCsvLine([line, reason, ...cells])).join(""));
  })();
}
