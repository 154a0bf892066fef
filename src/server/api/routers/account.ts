import { z } from "zod";
import { ROLES } from "../../auth/actor";
import { id } from "../schemas";
import { router, userProcedure } from "../trpc";

const tenant = z.object({
  id,
  name: z.string(),
  timezone: z.string(),
  currency: z.string(),
  requireApproval: z.boolean(),
  demo: z.boolean(),
  role: z.enum(ROLES),
  suspended: z.boolean(),
  supportEndsAt: z.date().nullable(),
});

export const accountRouter = router({
  me: userProcedure
    .output(z.object({ id, name: z.string(), email: z.string(), isAdmin: z.boolean(), tenants: z.array(tenant) }))
    .query(({ ctx: { user } }) => ({
      ...user,
      tenants: user.memberships.map(({ tenant, ...membership }) => ({
        ...tenant,
        ...membership,
        suspended: tenant.suspendedAt !== null,
      })),
    })),
});
