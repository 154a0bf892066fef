const ADDRESS = /^[^\s\p{Cc}@,;<>()[\]"\\:]+@[^\s\p{Cc}@,;<>()[\]"\\:.]+(\.[^\s\p{Cc}@,;<>()[\]"\\:.]+)+$/u;

/** The address trimmed and in lower case, or undefined when the value is not exactly one address. */
export function toEmailAddress(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  const address = value.trim().toLowerCase();
  return address.length <= 254 && ADDRESS.test(address) ? address : undefined;
}
