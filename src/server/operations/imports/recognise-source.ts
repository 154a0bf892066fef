import { normaliseName } from "@/server/audience";

const SOURCES = {
  Mailchimp: /^(memberrating|optintime|confirmtime|unsubtime|cleantime)$/,
  Shopify: /^(acceptsemailmarketing|lineitemname|lineitemquantity)$/,
  Klaviyo: /^(klaviyoid|emailmarketingconsent|emailsuppressions)$/,
  HubSpot: /^(recordid|unsubscribedfromallemail)$/,
  "Constant Contact": /^emailpermissionstatus$/,
  Wix: /^emailsubscriberstatus$/,
  WooCommerce: /^(lineitem1|refunditems|emailbilling)$/,
  Google: /^email1value$/,
  Outlook: /^(emaildisplayname|email2address)$/,
};

/** The tool that exported a file, by its headers. */
export function recogniseSource(headers: string[]): string | null {
  const names = headers.map(normaliseName);
  if (headers.some((header) => /^_(blocklisted|subscribed)$/i.test(header))) return "Brevo";
  if (names.join().includes("firstname,email,createdat,status,tags")) return "Kit";
  return Object.entries(SOURCES).find(([, mark]) => names.some((name) => mark.test(name)))?.[0] ?? null;
}
