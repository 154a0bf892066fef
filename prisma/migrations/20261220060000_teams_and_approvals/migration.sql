ALTER TYPE "ApprovalKind" ADD VALUE 'brand';

ALTER TABLE "users" ADD COLUMN     "addressProven" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "oidcSubject" TEXT,
ADD COLUMN     "resetExpiresAt" TIMESTAMPTZ(3),
ADD COLUMN     "resetTokenHash" TEXT,
ADD COLUMN     "sessionEpoch" INTEGER NOT NULL DEFAULT 0,
ALTER COLUMN "passwordHash" DROP NOT NULL;

ALTER TABLE "tenants" ADD COLUMN     "backlog" JSONB,
ADD COLUMN     "limits" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "selfApproval" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "suspendedAt" TIMESTAMPTZ(3);

ALTER TABLE "memberships" ADD COLUMN     "digest" TEXT NOT NULL DEFAULT 'hourly',
ADD COLUMN     "digestedAt" TIMESTAMPTZ(3);

ALTER TABLE "keys" ADD COLUMN     "expiresAt" TIMESTAMPTZ(3),
ADD COLUMN     "lastUsedAt" TIMESTAMPTZ(3),
ADD COLUMN     "scopes" TEXT[] DEFAULT ARRAY['all']::TEXT[];

ALTER TABLE "flows" ADD COLUMN     "editorIds" UUID[] DEFAULT ARRAY[]::UUID[];

ALTER TABLE "runs" ADD COLUMN     "overdue" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "messages" ADD COLUMN     "hold" TEXT,
ADD COLUMN     "releasedAt" TIMESTAMPTZ(3);

ALTER TABLE "approvals" ADD COLUMN     "assigneeId" UUID,
ADD COLUMN     "assigneeRole" "Role",
ADD COLUMN     "authorIds" UUID[] DEFAULT ARRAY[]::UUID[],
ADD COLUMN     "proposal" JSONB,
ADD COLUMN     "remindAt" TIMESTAMPTZ(3);

CREATE TABLE "audit_entries" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actor" TEXT NOT NULL,
    "actorKind" TEXT NOT NULL,
    "userId" UUID,
    "category" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "subjectId" UUID,

    CONSTRAINT "audit_entries_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "invitations" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "role" "Role" NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "invitedBy" TEXT NOT NULL,
    "invitedById" UUID,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "invitations_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "approval_comments" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "approvalId" UUID NOT NULL,
    "author" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "approval_comments_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "notices" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "role" "Role" NOT NULL,
    "title" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "dismissedAt" TIMESTAMPTZ(3),

    CONSTRAINT "notices_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "chores" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "name" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "dueAt" TIMESTAMPTZ(3),
    "leasedUntil" TIMESTAMPTZ(3),

    CONSTRAINT "chores_pkey" PRIMARY KEY ("tenantId","name","subject")
);

CREATE TABLE "usage" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "day" DATE NOT NULL,
    "messages" INTEGER NOT NULL DEFAULT 0,
    "requests" INTEGER NOT NULL DEFAULT 0,
    "contacts" INTEGER,

    CONSTRAINT "usage_pkey" PRIMARY KEY ("tenantId","day")
);

CREATE TABLE "support_visits" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "role" "Role" NOT NULL,
    "reason" TEXT NOT NULL,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "support_visits_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE INDEX "audit_entries_tenantId_category_id_idx" ON "audit_entries"("tenantId", "category", "id");

CREATE INDEX "audit_entries_tenantId_at_idx" ON "audit_entries"("tenantId", "at");

CREATE UNIQUE INDEX "invitations_tokenHash_key" ON "invitations"("tokenHash");

CREATE UNIQUE INDEX "invitations_tenantId_email_key" ON "invitations"("tenantId", "email");

CREATE INDEX "approval_comments_tenantId_approvalId_idx" ON "approval_comments"("tenantId", "approvalId");

CREATE UNIQUE INDEX "notices_tenantId_key_key" ON "notices"("tenantId", "key");

CREATE INDEX "support_visits_userId_idx" ON "support_visits"("userId");

CREATE UNIQUE INDEX "users_oidcSubject_key" ON "users"("oidcSubject");

CREATE UNIQUE INDEX "users_resetTokenHash_key" ON "users"("resetTokenHash");

CREATE INDEX "messages_unknown" ON "messages"("tenantId", "createdAt") WHERE (status = 'unknown'::"MessageStatus");

CREATE INDEX "messages_tenantId_hold_idx" ON "messages"("tenantId", "hold") WHERE (hold IS NOT NULL);

CREATE INDEX "messages_tenantId_sentAt_idx" ON "messages"("tenantId", "sentAt") WHERE ("sentAt" IS NOT NULL);

ALTER TABLE "audit_entries" ADD CONSTRAINT "audit_entries_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "invitations" ADD CONSTRAINT "invitations_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approval_comments" ADD CONSTRAINT "approval_comments_tenantId_approvalId_fkey" FOREIGN KEY ("tenantId", "approvalId") REFERENCES "approvals"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "notices" ADD CONSTRAINT "notices_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "chores" ADD CONSTRAINT "chores_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "usage" ADD CONSTRAINT "usage_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "support_visits" ADD CONSTRAINT "support_visits_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "support_visits" ADD CONSTRAINT "support_visits_userId_fkey" FOREIGN KEY ("userId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('audit_entries');
CALL isolate_tenants('invitations');
CALL isolate_tenants('approval_comments');
CALL isolate_tenants('notices');
CALL isolate_tenants('chores');
CALL isolate_tenants('usage');
CALL isolate_tenants('support_visits');

REVOKE UPDATE, DELETE ON audit_entries FROM millrace_app;

-- The tables' owner is refused too. Entries go only with their tenant.
CREATE FUNCTION keep_audit_entries() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'DELETE' AND NOT EXISTS (SELECT FROM tenants WHERE id = OLD."tenantId") THEN RETURN OLD; END IF;
  RAISE EXCEPTION 'The audit log cannot be altered.';
END $$;
CREATE TRIGGER keep_rows BEFORE UPDATE OR DELETE ON audit_entries FOR EACH ROW EXECUTE FUNCTION keep_audit_entries();
CREATE TRIGGER keep_table BEFORE TRUNCATE ON audit_entries EXECUTE FUNCTION keep_audit_entries();
