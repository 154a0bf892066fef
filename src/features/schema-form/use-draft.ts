import { useState } from "react";

/**
 * What is on screen for a value, which may be half-written: "1." or a row with no name yet. The draft holds for as long
 * as the value is the one that it gave, so a change from outside, such as an undo, replaces it.
 */
export function useDraft<Draft>(value: unknown, fromValue: () => Draft) {
  const [held, setHeld] = useState<{ draft: Draft; gave: string | undefined }>();
  const [seen, setSeen] = useState(() => JSON.stringify(value));
  const current = JSON.stringify(value);
  if (current !== seen) {
    setSeen(current);
    if (held?.gave !== current) setHeld(undefined);
  }
  const hold = (draft: Draft, gave: unknown) => setHeld({ draft, gave: JSON.stringify(gave) });
  return [held ? held.draft : fromValue(), hold] as const;
}
