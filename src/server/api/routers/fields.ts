import { z } from "zod";
import { createField, deleteField, listFields, renameField } from "../../contacts/fields";
import { byId, name, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const TYPES = ["text", "number", "boolean", "date"] as const;
const BUILT_IN = ["email", "firstName", "lastName", "phone", "timezone", "__proto__"];

const field = byId.extend({ key: z.string(), label: z.string(), type: z.enum(TYPES) });

const newField = z.object({
  key: name
    .max(100)
    .refine((key) => !key.includes("."), "must not contain a full stop")
    .refine((key) => !BUILT_IN.includes(key), "is built in, so it cannot be a custom field"),
  label: name.optional(),
  type: z.enum([...TYPES, "string"], "must be text, number, boolean or date"),
  encryption: z
    .unknown()
    .refine((given) => given === undefined, "encrypted fields are not built yet, so no field was created")
    .optional(),
});

export const fieldsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/fields", "List custom fields"))
    .input(paging)
    .output(pageOf(field))
    .query(({ ctx, input }) => listFields(ctx.scope, input)),
  create: procedureFor("marketer")
    .meta({ audit: "Added a field" })
    .meta(rest("POST", "/fields", "Give an attribute a type, converting the values that fit"))
    .input(newField)
    .output(field.extend({ converted: z.number(), unconverted: z.number() }))
    .mutation(({ ctx, input }) => createField(ctx.scope, input)),
  rename: procedureFor("marketer")
    .meta({ audit: "Renamed a field" })
    .meta(rest("PATCH", "/fields/{id}", "Change a field's label"))
    .input(byId.extend({ label: name }))
    .output(field)
    .mutation(({ ctx, input }) => renameField(ctx.scope, input)),
  delete: procedureFor("marketer")
    .meta({ audit: "Deleted a field" })
    .meta(rest("DELETE", "/fields/{id}", "Delete a field, keeping its values"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => deleteField(ctx.scope, input)),
});
