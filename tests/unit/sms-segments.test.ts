import { expect, test } from "vitest";
import { countSegments } from "@/flow/sms-segments";

test.each([
  ["nothing", "", "GSM-7", 0],
  ["160 plain", "£".repeat(160), "GSM-7", 1],
  ["161 plain", "a".repeat(161), "GSM-7", 2],
  ["307 plain", "a".repeat(307), "GSM-7", 3],
  ["a euro sign, which counts twice", `${"a".repeat(159)}€`, "GSM-7", 2],
  ["an escape that cannot be split", `${"a".repeat(152)}€${"a".repeat(152)}`, "GSM-7", 3],
  ["a curly quote", `${"a".repeat(69)}’`, "UCS-2", 1],
  ["an emoji, which counts twice", `${"a".repeat(69)}🙂`, "UCS-2", 2],
  ["an emoji that cannot be split", "🙂".repeat(67), "UCS-2", 3],
])("%s", (_name, text, encoding, segments) => {
  expect(countSegments(text)).toMatchObject({ encoding, segments });
});
