import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { homeFolder } from "./project-root";
import { StartError } from "./start-error";

const SPACE = String.raw`[^\S\n]*`;
const QUOTED = String.raw`"[^"]*"|'[^']*'|\x60[^\x60]*\x60`;
/** A blank line, a comment, or a setting. A quoted value may span lines, or be followed by more: `"Shop" <a@b.c>`. */
const ENTRY = String.raw`${SPACE}(?:(?:export[^\S\n]+)?([\w.-]+)${SPACE}=${SPACE}(?:(${QUOTED})|((?:"[^"\n]*"|(?!["'\x60\s]))[^#\n]*)|))?${SPACE}(?:#[^\n]*)?(?:\n|$)`;

function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  // Zero bytes are what is left of UTF-16 with no mark, such as the lines that PowerShell's `>>` appends.
  return new TextDecoder(encoding).decode(bytes).replaceAll("\0", "").replace(/\r\n?/g, "\n");
}

/** Unlike Node's `parseEnv` and dotenv, refuses a line that it cannot read. Errors never quote a value. */
export function parseEnvFile(bytes: Buffer): Record<string, string> {
  const text = decode(bytes);
  const entry = new RegExp(ENTRY, "y");
  const settings = new Map<string, string>();
  while (entry.lastIndex < text.length) {
    const where = `Line ${text.slice(0, entry.lastIndex).split("\n").length} of .env`;
    const match = entry.exec(text);
    if (!match) throw new StartError(`${where} is not NAME=value or a # comment, or has a quote that is not closed.`);
    const [, name, quoted, bare = ""] = match;
    if (!name) continue;
    const value = quoted?.slice(1, -1) ?? bare.trim();
    if (value.includes("\ufffd")) throw new StartError(`${where} (${name}) is not UTF-8. Save the file as UTF-8.`);
    if (/^[“”‘’„].*[“”‘’]$/.test(bare.trim()))
      throw new StartError(`${where} (${name}) has curly quotes around its value. Use straight ones.`);
    settings.set(name, quoted?.startsWith('"') ? value.replaceAll("\\n", "\n") : value);
  }
  return Object.fromEntries(settings);
}

/** Loads .env. A variable that is already set in the environment keeps its value. */
export function loadEnvFile(): void {
  const file = path.join(homeFolder, ".env");
  if (!existsSync(file)) return;
  for (const [name, value] of Object.entries(parseEnvFile(readFileSync(file)))) process.env[name] ??= value;
}
