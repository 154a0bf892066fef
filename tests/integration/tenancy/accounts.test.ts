import { randomUUID } from "node:crypto";
import { afterAll, expect, test } from "vitest";
import { hashPassword } from "@/server/tenancy/auth/passwords";
import { signIn } from "@/server/tenancy/auth/sign-in";
import { signInWithOidc } from "@/server/tenancy/auth/sign-in-with-oidc";
import { addMember, callProcedure } from "../../support/members";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { createTenant } from "../../support/tenant";

const resend = await startResendStandIn();
afterAll(resend.close);
const server = sharedApp({ resend: resend.config });

const [OLD, NEW] = ["the old password", "the new password"];
const passwordHash = await hashPassword(OLD);
const newAddress = () => `${randomUUID()}@example.com`;
const anyone = (path, input) => callProcedure(server.url, {}, "mutation", `account.${path}`, input);
const mailTo = (email) => resend.emails.filter(({ to }) => to.includes(email));
const isSignedIn = async (member) => (await member.call("query", "account.me")).status === 200;
const sso = (email, more = {}) =>
  signInWithOidc(server.app, "https://id.example.com", { sub: email, email, email_verified: true, ...more });

async function newUser() {
  const shop = await createTenant(server);
  const user = await addMember(server, shop.id, "owner");
  await server.app.db.unscoped.user.update({ where: { id: user.id }, data: { passwordHash } });
  return { ...user, shop };
}

async function invite(shop, email) {
  const { link } = await shop.post("/team/invitations", { email, role: "viewer" });
  return link.split("/").at(-1);
}

async function resetToken(email) {
  const before = mailTo(email).length;
  await anyone("requestReset", { email });
  await expect.poll(() => mailTo(email)).toHaveLength(before + 1);
  return /reset-password\/(\S+)/.exec(mailTo(email).at(-1).text)[1];
}

test("an invitation goes through the platform's provider, and its link is still given if that fails", async () => {
  const shop = await createTenant(server, { name: "<b>Tea</b>" });
  const email = newAddress();
  const { id, link, emailed } = await shop.post("/team/invitations", { email, role: "viewer" });
  expect(emailed).toBe(true);
  expect(mailTo(email)).toMatchObject([
    { text: expect.stringContaining(link), html: expect.stringContaining("&lt;b&gt;Tea") },
  ]);
  expect(await shop.total("/messages")).toBe(0);
  resend.refuse(email);
  expect(await shop.post(`/team/invitations/${id}/resend`)).toMatchObject({ emailed: false, link: expect.any(String) });
});

test("a reset link works once, for an hour, and ends every session", async () => {
  const user = await newUser();
  const stale = await resetToken(user.email);
  server.clock.advance(3_600_000);
  expect((await anyone("resetPassword", { token: stale, password: NEW })).status).toBe(404);

  const token = await resetToken(user.email);
  expect(await isSignedIn(user)).toBe(true);
  expect((await anyone("resetPassword", { token, password: NEW })).status).toBe(200);
  expect((await anyone("resetPassword", { token, password: OLD })).status).toBe(404);
  expect(await isSignedIn(user)).toBe(false);
  expect(await signIn(server.app, user.email, NEW)).toEqual({ userId: user.id, epoch: 1 });
});

test("asking for a reset answers and is limited alike, with or without an account", async () => {
  const [known, unknown] = [(await newUser()).email, newAddress()];
  for (const status of [200, 200, 200, 429]) {
    const answer = await anyone("requestReset", { email: unknown });
    expect(answer.status).toBe(status);
    expect(await anyone("requestReset", { email: known })).toEqual(answer);
  }
  await expect.poll(() => mailTo(known)).toHaveLength(3);
  expect(mailTo(unknown)).toEqual([]);
});

test("changing a password needs the current one, and ends sessions and reset links", async () => {
  const user = await newUser();
  const token = await resetToken(user.email);
  const change = (current) => user.call("mutation", "account.changePassword", { current, password: NEW });
  expect((await change("a guess")).error.message).toBe("That is not your current password.");
  expect((await change(OLD)).status).toBe(200);
  expect(await isSignedIn(user)).toBe(false);
  expect((await anyone("resetPassword", { token, password: OLD })).status).toBe(404);
  expect(await signIn(server.app, user.email, NEW)).toHaveProperty("userId");
});

test("signing out everywhere ends a session that carries no epoch, and nobody else's", async () => {
  const [user, other] = [await newUser(), await newUser()];
  await user.call("mutation", "account.signOutEverywhere");
  expect([await isSignedIn(user), await isSignedIn(other)]).toEqual([false, true]);
});

test("someone whose tenants are all suspended cannot sign in, unless an admin or invited elsewhere", async () => {
  const { id, email, shop } = await newUser();
  const db = server.app.db.unscoped;
  const token = await invite(shop, newAddress());
  await db.tenant.update({ where: { id: shop.id }, data: { suspendedAt: server.clock.now() } });
  expect(await signIn(server.app, email, OLD)).toEqual({ refused: "suspended" });
  expect(await sso(email)).toEqual({ refused: "suspended" });
  expect((await anyone("acceptInvitation", { token, name: "New", password: NEW })).status).toBe(403);

  await db.user.update({ where: { id }, data: { isAdmin: true } });
  expect(await sso(email)).toHaveProperty("userId");
  await db.user.update({ where: { id }, data: { isAdmin: false } });
  await invite(await createTenant(server), email);
  expect(await sso(email)).toHaveProperty("userId");
});

test("single sign-on wants a verified, known address, and then goes by the subject", async () => {
  const { id, email } = await newUser();
  expect(await sso(newAddress())).toEqual({ refused: "not-invited" });
  expect(await sso(email, { email_verified: false })).toEqual({ refused: "unverified" });
  expect(await sso(`\u200b${email}`)).toEqual({ refused: "unverified" });
  expect(await sso(email, { email_verified: undefined })).toEqual({ refused: "unverified" });
  expect(await sso(email)).toEqual({ userId: id, epoch: 0 });
  expect(await sso(email, { sub: "someone else" })).toEqual({ refused: "other-identity" });
  expect(await sso(newAddress(), { sub: email })).toEqual({ userId: id, epoch: 0 });
  expect(await signIn(server.app, email, OLD)).toHaveProperty("userId");
});

test("whoever took an address with an invitation's link loses it to its verified owner, for good", async () => {
  const email = newAddress();
  const token = await invite(await createTenant(server), email);
  expect((await anyone("acceptInvitation", { token, name: "Inviter", password: OLD })).status).toBe(200);
  expect(await sso(email)).toMatchObject({ epoch: 1 });
  expect(await signIn(server.app, email, OLD)).toEqual({ refused: "wrong" });
  await anyone("requestReset", { email });
  expect(await server.app.db.unscoped.user.findUnique({ where: { email } })).toMatchObject({ resetTokenHash: null });
});
