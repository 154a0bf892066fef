import { appendFileSync, createReadStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { Connection, fieldsOf, operationOf, Refusal, select } from "./graphql";
import { gid } from "./orders";

const LIFETIME_MS = 7 * 86_400_000;
const MAX_RUNNING = 5;
/** Parts are held back for this many records, and then written last first. */
const SCATTER = 700;

const nodeFieldOf = (connection) => fieldsOf(fieldsOf(connection).find(({ name }) => name.value === "edges") ?? {})[0];

/** For each connection in the query, the fields that lead to it. */
const connectionsIn = (parent, above = []) =>
  fieldsOf(parent).flatMap((field) => {
    const steps = [...above, field.name.value];
    return [...(nodeFieldOf(field) ? [steps] : []), ...connectionsIn(field, steps)];
  });

function problemWith(operation) {
  const connections = connectionsIn(operation);
  if (fieldsOf(operation).length !== 1 || connections.length === 0) return "One top-level connection is needed.";
  if (connections.length > 5) return "There can be five connections at most.";
  if (connections.some((steps) => steps.filter((step) => step === "edges").length > 2)) return "Nested too deeply.";
  if (connections.some((steps) => steps.includes("refunds") || steps.includes("fulfillments")))
    return "A connection cannot be inside a list.";
}

/** Bulk operations, and the JSONL files that they leave. */
export function bulkExports(shop) {
  const folder = mkdtempSync(path.join(tmpdir(), "shopify-exports-"));
  const operations = [];

  async function write(operation, root, field) {
    let [lines, parts] = [[], []];
    const withhold = shop.withheld.length
      ? (name) => {
          if (shop.withheld.includes(name)) throw new Refusal("Denied", "ACCESS_DENIED");
        }
      : undefined;
    const onConnection = (parent, { items, toNode }, inner) => {
      for (const item of items)
        parts.push({ ...select(toNode(item), nodeFieldOf(inner), context), __parentId: parent.id });
    };
    const context = { onConnection, withhold };
    for (let index = 0; index < root.items.length; index++) {
      lines.push(select(root.toNode(root.items.at(index)), nodeFieldOf(field), context));
      if (lines.length < SCATTER && index < root.items.length - 1) continue;
      const text = [...lines, ...parts.reverse()].map((line) => `${JSON.stringify(line)}\n`).join("");
      appendFileSync(operation.file, text);
      operation.size += Buffer.byteLength(text);
      operation.objects += lines.length + parts.length;
      [lines, parts] = [[], []];
      if (index < root.items.length - 1) await yieldTurn();
    }
  }

  function statusOf(operation) {
    const age = shop.now() - operation.startedAt;
    if (age < shop.exportMs || !operation.outcome) return "RUNNING";
    return age > LIFETIME_MS ? "EXPIRED" : operation.outcome;
  }

  return {
    operations,
    close: () => rmSync(folder, { recursive: true, force: true }),

    start(query, roots) {
      const refuse = (code, message) => ({ bulkOperation: null, userErrors: [{ code, message, field: ["query"] }] });
      const parsed = operationOf(query);
      if (problemWith(parsed)) return refuse("INVALID", problemWith(parsed));
      if (operations.filter((operation) => statusOf(operation) === "RUNNING").length >= MAX_RUNNING)
        return refuse("OPERATION_IN_PROGRESS", "Too many operations are running.");
      const [field] = fieldsOf(parsed);
      const root: Connection = roots[field.name.value]({});
      const id = operations.length + 1;
      const file = path.join(folder, String(id));
      const operation = { id, file, size: 0, objects: 0, roots: root.items.length, startedAt: shop.now() };
      const outcome = shop.failingExports-- > 0 ? "FAILED" : "COMPLETED";
      operations.push(operation);
      write(operation, root, field).then(
        () => (operation.outcome = outcome),
        () => (operation.outcome = "FAILED"),
      );
      return { bulkOperation: { id: gid("BulkOperation", id) }, userErrors: [] };
    },

    find(globalId) {
      const operation = operations.find(({ id }) => gid("BulkOperation", id) === globalId);
      if (!operation) return null;
      const hasFile = statusOf(operation) === "COMPLETED" && operation.size > 0;
      return {
        status: statusOf(operation),
        url: hasFile ? `${shop.url}/exports/${operation.id}?signature=signed` : null,
        fileSize: hasFile ? String(operation.size) : null,
        objectCount: String(operation.objects),
        rootObjectCount: String(operation.roots),
      };
    },

    serve(id, { headers }, response) {
      const operation = operations[id - 1];
      if (headers["x-shopify-access-token"]) return response.writeHead(400).end("This host must not get the token.");
      if (!operation || statusOf(operation) !== "COMPLETED") return response.writeHead(403).end();
      const [, start = 0, end = operation.size] = (/^bytes=(\d+)-(\d+)$/.exec(headers.range ?? "") ?? []).map(Number);
      if (start >= operation.size) return response.writeHead(416).end();
      createReadStream(operation.file, { start, end }).pipe(response.writeHead(headers.range ? 206 : 200));
    },
  };
}
