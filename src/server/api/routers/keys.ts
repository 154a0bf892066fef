import { z } from "zod";
import { createKey, listKeys, revokeKey } from "../../tenants/keys";
import { byId, id, name, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const kind = z.enum(["api", "write"]);

export const keysRouter = router({
  list: procedureFor("marketer")
    .meta(rest("GET", "/keys", "List keys"))
    .input(paging)
    .output(
      pageOf(
        z.object({
          id,
          kind,
          name: z.string(),
          visible: z.string(),
          createdAt: z.date(),
          revokedAt: z.date().nullable(),
        }),
      ),
    )
    .query(({ ctx, input }) => listKeys(ctx.scope, input)),
  create: procedureFor("owner")
    .meta({ audit: "Created a key" })
    .meta(rest("POST", "/keys", "Create a key; an API key is shown only this once"))
    .input(z.object({ kind, name }))
    .output(z.object({ id, key: z.string() }))
    .mutation(({ ctx, input }) => createKey(ctx.scope, input)),
  revoke: procedureFor("owner")
    .meta({ audit: "Revoked a key" })
    .meta(rest("DELETE", "/keys/{id}", "Revoke a key"))
    .input(byId)
    .output(byId)
    .mutation(({ ctx, input }) => revokeKey(ctx.scope, input)),
});
