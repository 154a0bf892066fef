import type { EncryptedField } from "@/flow/encryption/encrypted-fields";
import { prepareTest } from "@/flow/rules/rule-tests";
import { type TimeContext, timeSpanOf, type ValueTest } from "@/flow/rules/time-span";
import type { Vault } from "@/server/platform";
import { Prisma } from "@/server/platform/db";
import { BlindIndex } from "./blind-index";

const { sql } = Prisma;

/**
 * Tests an encrypted field by its index tokens. Falls back to `plain` where the value is empty or not yet encrypted.
 */
function tokenMatchSql(key: string, tokens: string[], plain: Prisma.Sql, wanted = true): Prisma.Sql {
  return sql`CASE WHEN secrets -> ${key}::text IS NULL THEN ${plain} ELSE ${wanted} = EXISTS (
    SELECT FROM jsonb_array_elements_text(secrets -> ${key}::text -> 'tokens') token WHERE token = ANY(${tokens}::text[])) END`;
}

function tokensForTest(index: BlindIndex, test: ValueTest, moment: TimeContext): string[] {
  const span = timeSpanOf(test, moment);
  if (test.op === "eq" || test.op === "neq") return [index.equalTo(span?.first ?? test.value)];
  if (span)
    return index.between(
      (date) => date >= span.first,
      (date) => date > span.last,
    );
  const holds = prepareTest(test, moment);
  return test.op.startsWith("gt")
    ? index.between(holds, () => false)
    : index.between(
        () => true,
        (value) => !holds(value),
      );
}

/** The SQL equivalent of `passes` for an encrypted field. */
export function encryptedTestSql(
  vault: Vault,
  [key, field]: [string, EncryptedField],
  test: ValueTest,
  moment: TimeContext,
  plain: Prisma.Sql,
): Prisma.Sql {
  // `attributes` holds a mask in place of each encrypted value, so the plain SQL already answers set and not set.
  if (test.op === "set" || test.op === "notSet") return plain;
  return tokenMatchSql(key, tokensForTest(new BlindIndex(vault, key, field), test, moment), plain, test.op !== "neq");
}
