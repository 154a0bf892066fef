import { randomInt } from "node:crypto";

/** Without the characters that are mistaken for one another. */
const ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

/** 99 random bits, in a form that a double click selects whole. */
export function generatePassword(): string {
  return Array.from({ length: 20 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join("");
}
