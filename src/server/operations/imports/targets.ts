/** Each target that a column can be mapped to has a label, then the headers that auto-map to it, best match first. */
const CUSTOMER = {
  email: [
    "Email address",
    "email emailaddress customeremail contactemail useremail customeruseremail billingemail emailbilling buyeremail email1value email1 primaryemail mail emailadresse adresseemail courriel correoelectronico correo emailid workemail",
  ],
  otherEmail: ["Email address, if the other is empty", "billingemail emailbilling billingemailaddress"],
  externalId: ["Customer id", "externalid customerid userid customerno customernumber clientid kundennummer uniqueid"],
  firstName: ["First name", "firstname givenname fname forename first billingfirstname vorname prenom nombre"],
  lastName: ["Last name", "lastname familyname surname lname last billinglastname nachname nom apellido apellidos"],
} as const;

/** `consent-columns.ts` knows many more headers, by the words that they are made of. */
const EMAIL_CONSENT = {
  consent: [
    "Email consent (yes is subscribed)",
    "emailconsent emailmarketingconsent acceptsemailmarketing acceptsmarketing consent subscribed",
  ],
  optOut: ["Opted out (yes is unsubscribed)", "unsubscribed optedoutofemailmarketinginformation"],
  suppression: ["Opted out (any value is unsubscribed)", "unsubtime cleantime emailsuppressions"],
} as const;

const OTHER = { unsure: ["Not sure: ask if it matters", ""], ignore: ["Leave out", ""] } as const;

export const TARGETS_BY_KIND = {
  contacts: {
    ...CUSTOMER,
    fullName: ["Full name", "fullname name contactname customername displayname"],
    phone: [
      "Phone number",
      "phone phonenumber mobile mobilephone mobilephonenumber mobilenumber cellphone phone1value sms telephone tel telefon primaryphone defaultaddressphone homephone businessphone",
    ],
    timezone: ["Time zone", "timezone"],
    tags: ["Tags", "tags tag labels groupmembership categories"],
    ...EMAIL_CONSENT,
    consentAt: ["Date of email consent", ""],
    smsConsent: ["SMS consent (yes is subscribed)", ""],
    smsOptOut: ["Opted out of SMS (yes is unsubscribed)", ""],
    attribute: ["Attribute", ""],
    ...OTHER,
  },
  orders: {
    orderId: [
      "Order number",
      "orderid ordernumber orderno invoiceno invoicenumber invoiceid invoice order orderref orderreference transactionid bestellnummer",
    ],
    storeOrderId: ["The store’s own order id", ""],
    ...CUSTOMER,
    fullName: ["Full name", "customername billingname fullname"],
    orderedAt: [
      "Order date",
      "orderedat orderdate invoicedate createdat purchasedate purchasedat datecreated date datetime timestamp processedat paidat bestelldatum datum",
    ],
    orderedTime: ["Time of day", "ordertime time"],
    sku: ["SKU", "sku lineitemsku stockcode productsku itemsku productcode itemcode artikelnummer"],
    productId: ["Product id", "productid itemid"],
    productName: ["Product name", "lineitemname productname itemname producttitle product item name description"],
    category: ["Category", "category productcategory producttype"],
    lineItems: ["Products, packed or numbered", ""],
    quantity: ["Quantity", "quantity lineitemquantity qty itemquantity quantityordered units menge anzahl"],
    price: [
      "Price for one",
      "price unitprice lineitemprice itemprice itemcost productprice priceeach einzelpreis preis",
    ],
    lineTotal: ["Line total", "linetotal lineamount itemtotal"],
    total: ["Order total", "total ordertotal ordertotalamount totalprice totalamount grandtotal amount revenue"],
    currency: ["Currency", "currency currencycode ordercurrency wahrung"],
    refunded: [
      "Refunded amount",
      "refundedamount orderrefundamount totalrefunded refundedtotal refundtotal refundamount refunded refunditems",
    ],
    status: [
      "Payment or order status",
      "financialstatus paymentstatus orderstatus status poststatus zahlungsstatus bestellstatus statut statutdelacommande estadodelpedido statoordine",
    ],
    cancelledAt: ["Cancelled on", "cancelledat canceledat cancelleddate canceleddate datecancelled cancelled canceled"],
    ...EMAIL_CONSENT,
    ...OTHER,
  },
} as const;

export type ColumnTarget = keyof typeof TARGETS_BY_KIND.contacts | keyof typeof TARGETS_BY_KIND.orders;

export const COLUMN_TARGETS = Object.keys({ ...TARGETS_BY_KIND.contacts, ...TARGETS_BY_KIND.orders }) as ColumnTarget[];

/** The targets whose values say who can be messaged. */
export const CONSENT_TARGETS: readonly ColumnTarget[] = ["consent", "optOut", "suppression", "smsConsent", "smsOptOut"];

/** Several columns can map to these targets. Every other target takes at most one column. */
export const REPEATABLE_TARGETS: ReadonlySet<ColumnTarget> = new Set([
  "attribute",
  "ignore",
  "tags",
  "unsure",
  "otherEmail",
  "status",
  "lineItems",
  "consentAt",
  ...CONSENT_TARGETS,
]);

export function targetsOf(
  kind: keyof typeof TARGETS_BY_KIND,
): { value: ColumnTarget; label: string; headers: string[] }[] {
  return Object.entries<readonly [string, string]>(TARGETS_BY_KIND[kind]).map(([value, [label, headers]]) => ({
    value: value as ColumnTarget,
    label,
    headers: headers.split(" ").filter(Boolean),
  }));
}
