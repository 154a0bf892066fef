import { Switch as Radix } from "radix-ui";
import type { ComponentProps } from "react";

export function Switch(props: ComponentProps<typeof Radix.Root>) {
  return (
    <Radix.Root
      className="bg-field data-[state=checked]:bg-accent-solid h-6 w-10 shrink-0 rounded-full p-0.5 transition-colors"
      {...props}
    >
      <Radix.Thumb className="shadow-card block size-5 rounded-full bg-white transition-transform data-[state=checked]:translate-x-4" />
    </Radix.Root>
  );
}
