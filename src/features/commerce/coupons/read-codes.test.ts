import { expect, test } from "vitest";
import { readCodes } from "./read-codes";

test.each([
  ["one a line", "A-1\r\n\r\n b_2 \n"],
  ["one line", "A-1, b_2"],
  ["a heading after a byte order mark", "\uFEFFCode\nA-1\nb_2"],
  ["a table", 'Value;"Discount code"\n10;"A-1"\n10;b_2'],
])("codes are read from %s", (_name, text) => {
  expect(readCodes(text)).toEqual({ codes: ["A-1", "b_2"] });
});

test("a table with no heading, or a cell that is no code, gives none", () => {
  expect(readCodes("A-1,10\nB-2,10")).toEqual({ codes: [], problem: expect.stringContaining("several columns") });
  expect(readCodes("A-1\nten % off")).toEqual({ codes: [], problem: expect.stringContaining("“ten % off”") });
});
