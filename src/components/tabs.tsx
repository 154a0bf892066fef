"use client";

import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";

export function Tabs({ label, tabs }: { label: string; tabs: { title: string; content: ReactNode }[] }) {
  return (
    <Radix.Root defaultValue={tabs[0]?.title}>
      <Radix.List aria-label={label} className="flex gap-5 border-b px-4">
        {tabs.map(({ title }) => (
          <Radix.Trigger
            key={title}
            value={title}
            className="text-muted hover:text-ink data-[state=active]:border-accent data-[state=active]:text-ink -mb-px h-11 border-b-2 border-transparent font-medium -outline-offset-2"
          >
            {title}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map(({ title, content }) => (
        <Radix.Content key={title} value={title} className="-outline-offset-2">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
