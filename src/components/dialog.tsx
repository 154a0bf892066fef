"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { useState, type ReactNode } from "react";
import { Button } from "./button";

const PLACES = {
  center: "top-1/2 left-1/2 max-h-[calc(100dvh-2rem)] w-[calc(100vw-2rem)] max-w-lg -translate-1/2 rounded-2xl border",
  side: "inset-y-0 right-0 w-full max-w-xl border-l",
};

interface DialogProps {
  title: string;
  description: ReactNode;
  place?: keyof typeof PLACES;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered, so its content starts afresh each time. */
export function Dialog({ title, description, place = "center", onClose, children }: DialogProps) {
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="bg-scrim fixed inset-0 z-40" />
        <Radix.Content
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
          className={clsx(
            "bg-surface shadow-float fixed z-40 flex flex-col gap-4 overflow-y-auto p-5 outline-none *:shrink-0 sm:p-6",
            PLACES[place],
          )}
        >
          <div className="pr-8 wrap-anywhere">
            <Radix.Title className="text-lg font-semibold">{title}</Radix.Title>
            <Radix.Description className="text-muted mt-1">{description}</Radix.Description>
          </div>
          {children}
          <Radix.Close asChild>
            <Button variant="ghost" size="icon" icon={X} aria-label="Close" className="absolute top-4 right-4" />
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }) {
  return <div className="mt-1 flex flex-col-reverse gap-2 sm:flex-row sm:justify-end">{children}</div>;
}
