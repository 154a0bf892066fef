import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { parseEnvFile } from "@/cli/env-file";

const CLEAN = 'PORT=4000\n# Who signs in\nOIDC_NAME="Zoë’s team"\nHOST=0.0.0.0\n';
const parse = (file) => parseEnvFile(Buffer.from(file));

test.each(
  Object.entries({
    "nothing odd": CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": iconv.encode(CLEAN.replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true }),
    "big-endian UTF-16": iconv.encode(CLEAN, "utf-16be", { addBOM: true }),
    "UTF-16 appended to UTF-8": Buffer.concat([
      Buffer.from(CLEAN.slice(0, -13)),
      iconv.encode("HOST=0.0.0.0\r\n", "utf-16le"),
    ]),
    "lines of spaces": CLEAN.replaceAll("\n", "\n \t\u00a0\n"),
    "indented lines": CLEAN.replace(/^/gm, "  "),
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "exports, padding and comments": CLEAN.replace(/^(\w+)=(.*)/gm, "export $1 = $2 # why"),
    "a comment in another code page": Buffer.concat([iconv.encode("# 設定\n", "shift_jis"), Buffer.from(CLEAN)]),
  }),
)("a .env with %s gives every setting", (_name, file) => {
  expect(parse(file)).toEqual({ PORT: "4000", OIDC_NAME: "Zoë’s team", HOST: "0.0.0.0" });
});

test("values keep what is theirs", () => {
  const file = `A=\nB= # none\nC=x=y\nD='a # b\\n'\nE="one\ntwo\\nthree"\nF="Shop" <shop@example.com>\nG=it's`;
  expect(parse(file)).toEqual({
    ...{ A: "", B: "", C: "x=y", D: "a # b\\n", E: "one\ntwo\nthree" },
    ...{ F: '"Shop" <shop@example.com>', G: "it's" },
  });
});

test.each([
  ["PORT=1\nAUTH_SECRET hunter2\nHOST=a", "Line 2 of .env is not NAME=value"],
  ["AUTH_SECRET: hunter2", "Line 1 of .env is not NAME=value"],
  ['\nAUTH_SECRET= "hunter2\nHOST="a"', "Line 2 of .env is not NAME=value"],
  ["AUTH_SECRET=“hunter2”", "(AUTH_SECRET) has curly quotes"],
  [iconv.encode("AUTH_SECRET=hunter2é", "windows-1252"), "(AUTH_SECRET) is not UTF-8"],
])("%j is refused by line, without its value", (file, cause) => {
  expect(() => parse(file)).toThrow(cause);
  expect(() => parse(file)).not.toThrow("hunter2");
});

test("each setting of .env.example can be uncommented", () => {
  const example = readFileSync(".env.example", "utf8").replace(/^# ?(?=[A-Z_]+=)/gm, "");
  expect(parse(example)).toHaveProperty("DATABASE_URL");
});
