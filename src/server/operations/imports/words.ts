import { normaliseName } from "@/server/audience";

/** A value without case, accents, spaces or punctuation. One with no letters stays as it is, since `-1` is not `1`. */
export const toWord = (text: string): string => (/\p{L}/u.test(text) ? normaliseName(text).normalize() : text);

/** Makes a look-up from lists of words, separated by spaces, under what they mean. */
export function vocabulary<Meaning extends string>(
  lists: Record<Meaning, string>,
): (text: string) => Meaning | undefined {
  const meanings = new Map(
    (Object.entries(lists) as [Meaning, string][]).flatMap(([meaning, words]) =>
      words.split(/\s+/).map((word) => [toWord(word), meaning] as const),
    ),
  );
  return (text) => meanings.get(toWord(text));
}
