import fc from "fast-check";
import { expect, test } from "vitest";
import { toEmailAddress, withAsciiDomain } from "@/flow/email-address";
import { SPELLINGS } from "../support/spellings";

test.each(SPELLINGS)("%j is spelt %j", (given, plain) => {
  expect(toEmailAddress(given)).toBe(plain);
});

test.each([
  "",
  "a@b",
  "a b@example.com",
  "a＠b@example.com",
  "a@example.com，b@example.com",
  "a@example..com",
  "\u200b@example.com",
])("%j is not one address", (given) => expect(toEmailAddress(given)).toBeUndefined());

test("an address keeps its spelling, through punycode too", () => {
  const letters = fc.string({
    unit: fc.constantFrom(..."aZ9-üÉßİ日本ｱ\u0301\u200d\ufe0f™ﬁ"),
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(letters, letters, (name, label) => {
      const address = toEmailAddress(`${name}@${label}.example`);
      fc.pre(!!address);
      expect([toEmailAddress(address), toEmailAddress(withAsciiDomain(address))]).toEqual([address, address]);
    }),
    { seed: 3, numRuns: 2_000 },
  );
});
