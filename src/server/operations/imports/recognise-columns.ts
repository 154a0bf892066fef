import { toEmailAddress } from "@/flow/email-address";
import { normaliseName } from "@/server/audience";
import { recogniseBuyerConsent, recogniseConsent } from "./consent/consent-columns";
import type { FileRow, ImportKind } from "./import-state";
import { recogniseStatus } from "./order-status";
import { holdsItems } from "./packed-cells";
import { PRODUCT_HEADERS } from "./products/product-columns";
import { recogniseSource } from "./recognise-source";
import { type ColumnTarget, REPEATABLE_TARGETS, targetsOf } from "./targets";

/** The extra columns in the download of refused rows. They are ignored when that file is imported again. */
export const REFUSED_ROW_HEADERS = ["Refused row", "Refused because"];

const IGNORED_HEADERS =
  /^(refusedrow|refusedbecause|contactcreatedat|emailconsentsource|leid|euid|(optin|confirm)ip|gmtoff|dstoff|(unsub|clean)campaign(id|title)|photo)$/;

/** An address under such a header is not the customer's. */
const SOMEONE_ELSE = /owner|rep$|agent|staff|employee|seller|vendor|sender|from|by$|referr|manager|assign/;

const withoutUnit = (header: string): string => normaliseName(header.slice(0, 200).replace(/\s*[([].*[)\]]\s*$/, ""));

export type FileKind = ImportKind | "products";

const KNOWN = {
  products: PRODUCT_HEADERS,
  contacts: new Set(targetsOf("contacts").flatMap(({ headers }) => headers)),
  orders: new Set(targetsOf("orders").flatMap(({ headers }) => headers)),
};

export const countKnownHeaders = (kind: FileKind, cells: string[]): number =>
  new Set(cells.map(withoutUnit).filter((name) => KNOWN[kind].has(name))).size;

/** Picks a target for each column from its header or, if that is not enough, from its sample values. */
export function recogniseColumns(kind: ImportKind, headers: string[], sample: FileRow[]): ColumnTarget[] {
  const names = headers.map(normaliseName);
  const bare = headers.map(withoutUnit);
  const source = recogniseSource(headers);
  const found: (ColumnTarget | undefined)[] = headers.map((header) =>
    kind === "contacts" && /^attributes\./i.test(header) ? "attribute" : undefined,
  );
  const claim = (target: ColumnTarget, matches: (index: number) => boolean): void => {
    for (const index of headers.keys())
      if (!found[index] && (REPEATABLE_TARGETS.has(target) || !found.includes(target)) && matches(index))
        found[index] = target;
  };
  const values = (index: number): string[] => sample.map(({ cells }) => cells[index] ?? "").filter(Boolean);

  if (kind === "orders" && source === "Shopify") {
    claim("orderId", (index) => names[index] === "name");
    claim("storeOrderId", (index) => names[index] === "id" && found.includes("orderId"));
  }
  // Shopify's customer id is not the user id that a shop sends in events. As an external id it would create duplicate
  // contacts.
  if (kind === "contacts" && source === "Shopify") claim("attribute", (index) => names[index] === "customerid");
  claim("ignore", (index) => IGNORED_HEADERS.test(names[index] ?? ""));

  const targets = new Set(targetsOf(kind).map(({ value }) => value));
  const guesses = headers.map((header, index) => {
    if (kind === "contacts") return recogniseConsent(header, values(index), source);
    const consent = recogniseBuyerConsent(header, values(index));
    return consent && targets.has(consent) ? consent : recogniseStatus(header, values(index));
  });
  // A column that is only in doubt gives way to any other reading of it.
  for (const [index, guess] of guesses.entries()) if (guess !== "unsure") found[index] ??= guess;
  if (kind === "orders") claim("lineItems", (index) => holdsItems(names[index] ?? "", values(index)));
  for (const { value, headers: known } of targetsOf(kind))
    for (const name of known) {
      claim(value, (index) => names[index] === name);
      if (!REPEATABLE_TARGETS.has(value)) claim(value, (index) => bare[index] === name);
    }

  claim("email", (index) => {
    const all = values(index);
    return !SOMEONE_ELSE.test(names[index] ?? "") && all.filter(toEmailAddress).length > all.length / 2;
  });
  if (kind === "orders") claim("orderId", (index) => names[index] === "id");
  else claim("externalId", (index) => names[index] === "id" && !found.includes("email"));
  claim("unsure", (index) => guesses[index] === "unsure");
  claim("ignore", (index) => names[index] === "");
  return found.map((target) => target ?? (kind === "contacts" ? "attribute" : "ignore"));
}
