import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseSettings, SETTING_NAMES } from "@/cli/settings";

test("no setting is needed, and an empty one counts as unset", () => {
  expect(parseSettings({ PORT: "", DATABASE_URL: " " })).toMatchObject({
    APP_URL: "http://127.0.0.1:3000",
    DATABASE_URL: undefined,
    MILLRACE_DEMO: true,
    RESEND_REQUESTS_PER_SECOND: 2,
    driver: "embedded",
  });
});

test.each([
  [{ HOST: "::1", PORT: "8080" }, "http://[::1]:8080"],
  [{ HOST: "0.0.0.0" }, "http://127.0.0.1:3000"],
  [{ APP_URL: "https://mail.example.com/" }, "https://mail.example.com"],
])("%o is reached at %s", (env, url) => {
  expect(parseSettings(env).APP_URL).toBe(url);
});

test.each([
  [{ INNGEST_DEV: "1" }, "inngest"],
  [{ INNGEST_DEV: "http://127.0.0.1:8288" }, "inngest"],
  [{ INNGEST_SIGNING_KEY: "abcd", INNGEST_EVENT_KEY: "key", INNGEST_DEV: "0" }, "inngest"],
  [{ INNGEST_DEV: "0" }, "embedded"],
  [{ INNGEST_DEV: "false" }, "embedded"],
])("%o chooses the %s driver", (env, driver) => {
  expect(parseSettings(env).driver).toBe(driver);
});

test.each([
  ["PORT", "70000"],
  ["PORT", "80.5"],
  ["HOST", "two words"],
  ["APP_URL", "mail.example.org"],
  ["APP_URL", "https://example.com/app"],
  ["DATABASE_URL", "mysql://root:hunter2@localhost/shop"],
  ["AUTH_SECRET", "hunter2"],
  ["VAULT_ENCRYPTION_KEY", "aHVudGVyMg=="],
  ["MILLRACE_DEMO", "perhaps"],
  ["EMAIL_FROM", "Tea house"],
  ["RESEND_REQUESTS_PER_SECOND", "0.0"],
  ["LOG_LEVEL", "loud"],
])("%s=%s is refused by name, without repeating the value", (name, value) => {
  const parse = () => parseSettings({ [name]: value });
  expect(parse).toThrow(new RegExp(`^${name} must [^\n]+$`));
  expect(parse).not.toThrow(value);
});

test("Inngest's signing key is refused without its event key", () => {
  expect(() => parseSettings({ INNGEST_SIGNING_KEY: "abcd" })).toThrow("INNGEST_EVENT_KEY must be set");
});

test(".env.example has every setting", () => {
  const example = readFileSync(".env.example", "utf8");
  expect(SETTING_NAMES.filter((name) => !example.includes(`# ${name}=`))).toEqual([]);
});

test("only a directory's own issuer can be trusted", () => {
  const trusting = (directory) => () =>
    parseSettings({
      OIDC_ISSUER: `https://login.microsoftonline.com/${directory}/v2.0`,
      OIDC_CLIENT_ID: "id",
      OIDC_CLIENT_SECRET: "secret",
      OIDC_TRUST_ISSUER: "1",
    });
  expect(trusting("11111111-2222-3333-4444-555555555555")().OIDC_TRUST_ISSUER).toBe(true);
  for (const shared of ["common", "Organizations", "consumers", "9188040d-6c67-4c5b-b112-36a304b66dad"])
    expect(trusting(shared)).toThrow("an issuer that strangers share");
});
