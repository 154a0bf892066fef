import { hashPassword } from "@/server/auth/passwords";
import { setPasswordHash } from "@/server/cross-tenant/passwords";
import { generatePassword } from "@/server/setup/generate-password";
import { lockDataFolder } from "./data-folder";
import type { Lifetime } from "./lifetime";
import { openApp } from "./open-app";
import { hasCluster } from "./postgres/start-postgres";
import type { Settings } from "./settings";
import { StartError } from "./start-error";

export async function resetPassword(settings: Settings, email: string, lifetime: Lifetime): Promise<void> {
  const { DATABASE_URL, MILLRACE_DATA_DIR: dataDir } = settings;
  if (!DATABASE_URL) {
    if (!hasCluster(dataDir)) throw new StartError(`There is no database in ${dataDir} (MILLRACE_DATA_DIR).`);
    lifetime.onStop(await lockDataFolder(dataDir));
  }
  const app = await openApp(settings, lifetime);
  const password = generatePassword();
  if (!(await setPasswordHash(app, email.toLowerCase(), await hashPassword(password)))) {
    throw new StartError(`No user has the address ${email}.`);
  }
  console.log(`The new password of ${email} is ${password}`);
  await lifetime.stop();
}
