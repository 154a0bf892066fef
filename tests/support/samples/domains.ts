import { randomUUID } from "node:crypto";
import { startResendStandIn } from "../resend-stand-in";

let resend;
const newName = () => `${randomUUID()}.example.org`;

export async function populate({ server, shop }) {
  server.app.config.resend = (await (resend ??= startResendStandIn())).config;
  return { domains: (await shop.post("/domains", { name: newName() })).id };
}

/** A domain has one holder, so each request that this input goes into names another. */
export const inputs = () => ({ "domains.add": { name: { toJSON: newName } } });
