/** Makes a search's text match only itself in LIKE. Prisma's `contains` does not do that. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}
