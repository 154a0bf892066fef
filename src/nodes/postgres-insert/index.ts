import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

const row = z.record(z.string(), z.unknown());

export const postgresInsert = defineNode({
  type: "postgres-insert",
  label: "Postgres insert",
  description: "Adds a row to a table in your own database.",
  category: "data",
  icon: "database-zap",
  tags: ["sql", "database", "write"],
  // An attempt whose answer was lost may have added the row.
  capabilities: { rerun: false, cancel: false },
  settings: z.object({
    connectionId: z
      .string()
      .min(1)
      .meta({ title: "Database", widget: "connection", connectionTypes: ["postgres"] }),
    table: z
      .string()
      .regex(/^[^.{}]{1,63}(\.[^.{}]{1,63})?$/, "must be a name such as orders or shop.orders")
      .meta({ title: "Table", widget: "literal" }),
    values: row
      .refine((values) => Object.keys(values).length > 0, "needs at least one column")
      .meta({ title: "Values", description: "A value for each column, by the column's name." }),
  }),
  output: z.object({ row: row.meta({ title: "The new row" }) }),
  summary: ({ connectionId, table }, names) =>
    `Add a row to ${table || "a table"} in ${names.connection(connectionId) ?? "a database"}`,
  execute: async ({ settings: { connectionId, table, values }, dataSources }) => ({
    data: { row: await dataSources.insert(connectionId, table, values) },
    reason: `Added a row to ${table}.`,
  }),
});
