import { z } from "zod";
import { type StoreAccess, StoreBusy } from "../../store-api";
import { ask } from "../api/graphql";
import { userErrors } from "../api/replies";
import { exportOf, type Resource } from "./resource";

const START = `mutation StartExport($query: String!) {
  result: bulkOperationRunQuery(query: $query) { bulkOperation { id } userErrors { field message code } }
}`;

const STATUS = `query Export($id: ID!) { bulkOperation(id: $id) { status url fileSize objectCount rootObjectCount } }`;

const startedSchema = z.object({
  result: z.object({ bulkOperation: z.object({ id: z.string() }).nullable(), userErrors }),
});

const count = z.coerce.number();
const operationSchema = z.object({
  status: z.string(),
  /** Null if nothing was found. */
  url: z.url().nullable(),
  fileSize: count,
  objectCount: count,
  rootObjectCount: count,
});
export type Operation = z.infer<typeof operationSchema>;

/** Returns the operation's id, or undefined if Shopify will not export this. */
export async function startOperation(access: StoreAccess, resource: Resource): Promise<string | undefined> {
  const query = `{ ${resource.root} ${exportOf(resource)} }`;
  const { result } = await ask(access, START, { query }, startedSchema);
  if (result.userErrors.some(({ code }) => code === "OPERATION_IN_PROGRESS" || code === "LIMIT_REACHED"))
    throw new StoreBusy(60_000);
  return result.bulkOperation?.id;
}

export const findOperation = async (access: StoreAccess, id: string): Promise<Operation | null> =>
  (await ask(access, STATUS, { id }, z.object({ bulkOperation: operationSchema.nullable() }))).bulkOperation;
