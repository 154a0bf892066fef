import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

function nearestPackage(folder: string): string {
  const parent = path.dirname(folder);
  return existsSync(path.join(folder, "package.json")) || parent === folder ? folder : nearestPackage(parent);
}

/** Found by search, since this module runs from both src/ and dist/. */
export const projectRoot = nearestPackage(path.dirname(fileURLToPath(import.meta.url)));

export const migrationsFolder = path.join(projectRoot, "prisma", "migrations");
