"use client";

import { Lock } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Button, ButtonLink } from "@/components/button";
import { Logo } from "@/components/logo";
import { Standalone } from "@/components/standalone";
import { EmptyState } from "@/components/states";
import { AccountGate } from "@/features/tenancy/auth/account-gate";
import { signOut } from "@/features/tenancy/auth/sign-out";
import { PlatformProblems } from "./platform-problems";

const LINK =
  "text-muted hover:text-ink aria-[current]:bg-subtle aria-[current]:text-ink rounded-lg px-3 py-1.5 font-medium";

const SECTIONS = { "/admin": "Tenants", "/admin/health": "Health", "/admin/keys": "Keys" };

export function AdminShell({ children }: { children: ReactNode }) {
  const pathname = usePathname();
  const current = pathname in SECTIONS ? pathname : "/admin";
  return (
    <AccountGate>
      {(user) =>
        user.isAdmin ? (
          <>
            <header className="bg-surface border-b">
              <div className="mx-auto flex max-w-300 flex-wrap items-center gap-x-4 gap-y-1 px-4 py-2.5 sm:px-8">
                <p className="flex items-center gap-2 font-semibold">
                  <Logo className="size-7" /> Admin console
                </p>
                <nav aria-label="Admin console" className="flex flex-1 gap-1">
                  {Object.entries(SECTIONS).map(([path, label]) => (
                    <Link key={path} href={path} aria-current={path === current ? "page" : undefined} className={LINK}>
                      {label}
                    </Link>
                  ))}
                </nav>
                <div className="flex gap-1">
                  {user.tenants.length > 0 && (
                    <ButtonLink href="/" variant="ghost" size="sm">
                      Back to the app
                    </ButtonLink>
                  )}
                  <ButtonLink href="/account" variant="ghost" size="sm">
                    Account
                  </ButtonLink>
                  <Button variant="ghost" size="sm" onClick={() => signOut("/sign-in")}>
                    Sign out
                  </Button>
                </div>
              </div>
            </header>
            <main>
              <PlatformProblems />
              {children}
            </main>
          </>
        ) : (
          <Standalone title="No access">
            <EmptyState
              icon={Lock}
              title="The console is for platform admins"
              action={<ButtonLink href="/">Go to Home</ButtonLink>}
            >
              You are signed in as {user.email}.
            </EmptyState>
          </Standalone>
        )
      }
    </AccountGate>
  );
}
