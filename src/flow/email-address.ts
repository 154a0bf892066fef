import punycode from "punycode/punycode.js";

const ADDRESS = /^[^\s\p{Cc}@,;<>()[\]"\\:]+@[^\s\p{Cc}@,;<>()[\]"\\:.]+(\.[^\s\p{Cc}@,;<>()[\]"\\:.]+)+$/u;
const MAX_LENGTH = 254;
const NOT_ASCII = /[^ -~]/;

function plainSpelling(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const visible = text.replace(/\p{Default_Ignorable_Code_Point}/gu, "");
  return visible.normalize("NFKC").toLowerCase().normalize("NFC").replaceAll("。", ".").replaceAll("’", "'");
}

/** A label that is not the punycode of a real name stays as it is. */
function decodeLabel(label: string): string {
  try {
    const decoded = plainSpelling(punycode.toUnicode(label));
    return punycode.toASCII(decoded) === label ? decoded : label;
  } catch {
    return label;
  }
}

/**
 * The one spelling in which an address is stored and compared, or undefined when the value is not exactly one address.
 * It is in lower case, with no invisible or full-width characters, and its domain is in Unicode.
 */
export function toEmailAddress(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  const address = plainSpelling(value).trim().replace(/\.$/, "");
  if (address.length > MAX_LENGTH || !ADDRESS.test(address)) return undefined;
  return address.includes("xn--") ? address.replace(/(?<=[@.])xn--[a-z0-9-]+(?=(\.[^@]*)?$)/g, decodeLabel) : address;
}

/** The address as mail servers take it: with its domain in punycode. */
export function withAsciiDomain(address: string): string {
  return NOT_ASCII.test(address) ? punycode.toASCII(address) : address;
}

/**
 * The inbox that an address most likely reaches, for limits on abuse: without a `+tag` or, at Gmail, dots. Such
 * addresses can be different people's elsewhere, so contacts and consent never use this.
 */
export function inboxOf(address: string): string {
  const [name = "", domain = ""] = address.split("@");
  const untagged = name.replace(/(?<=.)\+.*/, "");
  return /^(gmail|googlemail)\.com$/.test(domain)
    ? `${untagged.replaceAll(".", "")}@gmail.com`
    : `${untagged}@${domain}`;
}
