"use client";

import { Toaster as Sonner } from "sonner";

export function Toaster() {
  return (
    <Sonner
      toastOptions={{
        unstyled: true,
        classNames: {
          toast:
            "flex w-full items-center gap-2.5 rounded-xl border bg-raised px-4 py-3 font-sans text-base shadow-float",
          success: "[&_svg]:text-green",
          error: "[&_svg]:text-rose",
        },
      }}
    />
  );
}
