import { type App, createApp } from "@/server/app";
import { migrate } from "@/server/db/migrate";
import { buildConfig, warningsAbout } from "./build-config";
import { hasSecret, secret } from "./data-folder";
import type { Lifetime } from "./lifetime";
import { hasCluster, startPostgres } from "./postgres/start-postgres";
import { migrationsFolder } from "./project-root";
import type { Settings } from "./settings";
import { errorMessage, StartError } from "./start-error";

/** The app on a migrated database. With no DATABASE_URL, the caller must hold the data folder's lock. */
export async function openApp(settings: Settings, lifetime: Lifetime): Promise<App> {
  const databaseUrl = settings.DATABASE_URL ?? (await startEmbedded(settings.MILLRACE_DATA_DIR, lifetime));
  const applied = await migrate(databaseUrl, migrationsFolder).catch((error: unknown) => {
    const where = settings.DATABASE_URL ? "DATABASE_URL" : settings.MILLRACE_DATA_DIR;
    throw new StartError(`Cannot use the database in ${where}: ${errorMessage(error)}.`);
  });
  for (const name of applied) console.log(`Applied migration ${name}.`);

  const app = await createApp(buildConfig(settings, databaseUrl));
  lifetime.onStop(() => app.close());
  for (const warning of warningsAbout(settings)) console.warn(`Warning: ${warning}`);
  return app;
}

async function startEmbedded(dataDir: string, lifetime: Lifetime): Promise<string> {
  if (hasCluster(dataDir) && !hasSecret(dataDir, "database-password")) {
    throw new StartError(`${dataDir} has a database but no database-password file. Restore it from a backup.`);
  }
  console.log(hasCluster(dataDir) ? "Starting Postgres…" : `Creating a database in ${dataDir}…`);
  const postgres = await startPostgres({ dataDir, password: secret(dataDir, "database-password") });
  lifetime.onStop(postgres.stop);
  void postgres.lost.then((cause) => lifetime.fail(new StartError(`Postgres stopped unexpectedly: ${cause}`)));
  return postgres.url;
}
