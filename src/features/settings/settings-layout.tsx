"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Page } from "@/components/page";
import { useTenant } from "@/features/shell/tenant-context";

const TABS = {
  brand: "Brand",
  sending: "Sending",
  consent: "Consent",
  topics: "Topics",
  forms: "Sign-up forms",
  suppressions: "Suppressions",
  tracking: "Tracking",
  approvals: "Approvals",
  brake: "Brake",
  usage: "Usage",
  privacy: "Privacy",
  encryption: "Encryption",
};

/** On a phone the tabs scroll sideways, and the current one must not be out of sight. */
const reveal = (tab: HTMLElement | null) => void tab?.scrollIntoView({ block: "nearest", inline: "center" });

export function SettingsLayout({ children }: { children: ReactNode }) {
  const { href } = useTenant();
  const pathname = usePathname();
  return (
    <Page title="Settings" description="How your messages look, how they are sent, and who may get them.">
      <nav aria-label="Settings" className="-mx-4 overflow-x-auto px-4 sm:mx-0 sm:px-0">
        <div className="flex min-w-max gap-6 border-b">
          {Object.entries(TABS).map(([name, label]) => {
            const path = href(`/settings/${name}`);
            const isCurrent = pathname.startsWith(path);
            return (
              <Link
                key={name}
                href={path}
                ref={isCurrent ? reveal : undefined}
                aria-current={isCurrent ? "page" : undefined}
                className="text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink -mb-px flex h-11 items-center border-b-2 border-transparent font-medium -outline-offset-2"
              >
                {label}
              </Link>
            );
          })}
        </div>
      </nav>
      {children}
    </Page>
  );
}
