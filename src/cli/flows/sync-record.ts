import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { StartError } from "../start-error";

const NAME = ".millrace-sync.json";

/** Both fingerprints are kept, since saving may tidy what it is given. */
const entrySchema = z.object({ file: z.string(), local: z.string(), remote: z.string() });
const recordSchema = z.record(z.string(), entrySchema);
type Entry = z.infer<typeof entrySchema>;

/** By flow id, a folder's files and what each side held at the last export or push. It can serve many tenants. */
export function readSyncRecord(folder: string): z.infer<typeof recordSchema> {
  const file = path.join(folder, NAME);
  if (!fs.existsSync(file)) return {};
  try {
    return recordSchema.parse(JSON.parse(fs.readFileSync(file, "utf8")));
  } catch {
    throw new StartError(`${file} is damaged. Restore it, or delete it to match flows by their names.`);
  }
}

export function recordSync(file: string, flowId: string, fingerprints: Omit<Entry, "file">): void {
  const folder = path.dirname(file);
  const record = { ...readSyncRecord(folder), [flowId]: { file: path.basename(file), ...fingerprints } };
  const ordered = Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
  fs.writeFileSync(path.join(folder, NAME), `${JSON.stringify(Object.fromEntries(ordered), null, 2)}\n`);
}
