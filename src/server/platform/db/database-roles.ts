import type pg from "pg";

/**
 * Creates the role for tenants' work, and lets the connected user take it. The first migration would do the same with
 * `GRANT … TO CURRENT_USER`, which crashes some of Supabase's servers. After this grant by name, it skips its own.
 */
export async function prepareAppRole(client: pg.Client): Promise<void> {
  await client.query(`
    DO $$ BEGIN
      BEGIN
        IF to_regrole('millrace_app') IS NULL THEN CREATE ROLE millrace_app NOLOGIN NOBYPASSRLS; END IF;
      EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
      END;
      IF NOT pg_has_role('millrace_app',
        CASE WHEN current_setting('server_version_num')::int >= 160000 THEN 'SET' ELSE 'MEMBER' END) THEN
        EXECUTE format('GRANT millrace_app TO %I', current_user);
      END IF;
    END $$`);
}

/** The roles that a host's public data API uses. Supabase grants them every new table, including `users`. */
const DATA_API_ROLES = ["anon", "anonymous", "authenticated"];
const CREATED_NAME = /CREATE (?:OR REPLACE |UNLOGGED )?(?:TABLE|VIEW) (?:IF NOT EXISTS )?"?(\w+)/g;

/** Takes the tables and views that `sql` creates away from those roles. Anything else in the schema is left alone. */
export async function hideFromDataApi(client: pg.Client, sql: string): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(
    `SELECT DISTINCT format('REVOKE ALL ON %s FROM %I', c.oid::regclass, r.rolname) AS statement
     FROM pg_class c, aclexplode(c.relacl) granted, pg_roles r
     WHERE c.oid IN (SELECT to_regclass(name) FROM unnest($1::text[]) name)
       AND r.oid = granted.grantee AND r.rolname = ANY($2)`,
    [[...sql.matchAll(CREATED_NAME)].map(([, name]) => name), DATA_API_ROLES],
  );
  if (rows.length > 0) await client.query(rows.map(({ statement }) => statement).join("; "));
}
