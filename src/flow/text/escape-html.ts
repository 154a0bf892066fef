const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" };

export const needsEscaping = (text: string): boolean => /[&<>"']/.test(text);

export function escapeHtml(text: string): string {
  // Most values need no escaping, and the test is several times cheaper than a `replace` that finds nothing.
  return needsEscaping(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character) : text;
}
