import type { App } from "../app";
import type { Driver } from "./driver";
import { startEmbeddedDriver } from "./embedded/embedded-driver";

export interface Duties {
  /** This process answers HTTP. */
  serves: boolean;
  /** This process runs background jobs. */
  works: boolean;
}

export async function startDriver(app: App, duties: Duties): Promise<Driver> {
  app.driver = await Promise.resolve(startEmbeddedDriver(app, duties));
  return app.driver;
}
