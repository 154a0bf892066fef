"use client";

import { signIn } from "next-auth/react";
import { useState, type FormEvent } from "react";
import { Button } from "@/components/button";
import { Field, Input } from "@/components/field";
import { Notice } from "@/components/notice";
import { Standalone } from "@/components/standalone";
import { returnUrl } from "./return-path";

const REFUSALS: Record<string, string> = {
  wrong: "That email and password do not match. Check both and try again.",
  "too-many-attempts": "Too many attempts. Wait a few minutes, then try again.",
};
const UNAVAILABLE = "Millrace could not sign you in just now. Check your connection and try again.";

export function SignInScreen() {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();

  async function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    setBusy(true);
    setProblem(undefined);
    // The browser does the redirect, so it stays on the host name that received the cookie.
    const result = await signIn("credentials", {
      email: form.get("email"),
      password: form.get("password"),
      redirect: false,
      redirectTo: "/",
    }).catch(() => undefined);
    if (result?.ok && !result.error) return location.assign(returnUrl());
    setProblem(REFUSALS[result?.code ?? ""] ?? UNAVAILABLE);
    setBusy(false);
  }

  return (
    <Standalone
      title="Sign in to Millrace"
      footer="New install? The sign-in details are printed in the terminal where Millrace first started."
    >
      <form method="post" onSubmit={submit} className="grid gap-4 p-6">
        <Field label="Email">
          {(control) => <Input {...control} name="email" type="email" autoComplete="username" required autoFocus />}
        </Field>
        <Field label="Password">
          {(control) => <Input {...control} name="password" type="password" autoComplete="current-password" required />}
        </Field>
        {problem && (
          <Notice tone="rose" role="alert">
            {problem}
          </Notice>
        )}
        <Button type="submit" variant="primary" busy={busy} className="mt-1">
          Sign in
        </Button>
      </form>
    </Standalone>
  );
}
