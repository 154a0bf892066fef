import { afterAll, beforeAll } from "vitest";
import { startTestApp, type TestApp } from "./test-app";

/** One app for the whole test file. */
export function sharedApp(overrides = {}) {
  const server = {} as TestApp;
  beforeAll(async () => void Object.assign(server, await startTestApp(overrides)));
  afterAll(() => server.close());
  return server;
}
