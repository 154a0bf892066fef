import type { SignIn } from "@/server/setup/set-up";
import type { Settings } from "./settings";

const LABELS = { owner: "Owner", manager: "Manager", marketer: "Marketer" };

export function printSignIns(signIns: SignIn[]): void {
  if (signIns.length === 0) return;
  const lines = signIns.map(
    ({ role, email, password }) => `  ${LABELS[role].padEnd(10)}${email.padEnd(23)}${password}`,
  );
  console.log(["", "Sign-in details. They are shown only this once:", "", ...lines].join("\n"));
}

export function printReady(settings: Settings): void {
  const mail = settings.RESEND_API_KEY ? "is sent through Resend" : "stays in the in-app mailbox";
  const driver = settings.driver === "inngest" ? "Inngest" : "the embedded worker";
  console.log(`\nMillrace is ready at ${settings.APP_URL}\nFlows run on ${driver}, and mail ${mail}.\n`);
}
