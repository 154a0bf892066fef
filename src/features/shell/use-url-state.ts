import { useSearchParams } from "next/navigation";

/** A value kept in the address, so that a filtered view can be shared and survives going back. */
export function useUrlState(name: string) {
  const value = useSearchParams().get(name) || undefined;
  function setValue(next: string | undefined) {
    const url = new URL(location.href);
    if (next) url.searchParams.set(name, next);
    else url.searchParams.delete(name);
    history.replaceState(null, "", url);
  }
  return [value, setValue] as const;
}

/** The same for one of a fixed set of choices, which are the keys of `choices`. */
export function useUrlChoice<Choice extends string>(name: string, choices: Record<Choice, unknown>) {
  const [value, setValue] = useUrlState(name);
  const all = Object.keys(choices) as Choice[];
  return [all.find((choice) => choice === value), setValue] as const;
}
