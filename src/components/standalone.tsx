import type { ReactNode } from "react";
import { Card } from "./card";
import { Logo } from "./logo";

/** A page outside the app shell. */
export function Standalone({ title, footer, children }: { title: string; footer?: string; children: ReactNode }) {
  return (
    <main className="mx-auto flex min-h-dvh max-w-104 flex-col justify-center gap-6 px-4 pt-8 pb-24">
      <div className="grid justify-items-center gap-4">
        <Logo className="size-11" />
        <h1 className="text-center text-xl font-semibold tracking-tight">{title}</h1>
      </div>
      <Card>{children}</Card>
      {footer && <p className="text-muted px-6 text-center text-sm">{footer}</p>}
    </main>
  );
}
