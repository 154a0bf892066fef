"use client";

import { Tabs as Radix } from "radix-ui";
import type { ReactNode } from "react";

export function Tabs({ label, tabs }: { label: string; tabs: { title: string; content: ReactNode }[] }) {
  return (
    <Radix.Root defaultValue="0">
      <Radix.List aria-label={label} className="flex gap-5 border-b px-4">
        {tabs.map(({ title }, index) => (
          <Radix.Trigger
            key={title}
            value={String(index)}
            className="text-muted hover:text-ink data-[state=active]:border-accent data-[state=active]:text-ink -mb-px h-11 border-b-2 border-transparent font-medium -outline-offset-2"
          >
            {title}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map(({ title, content }, index) => (
        <Radix.Content key={title} value={String(index)} className="-outline-offset-2">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
