import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { importFiles } from "@/server/operations/imports/import-files";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { chain, email, node, onPurchase } from "../../support/flows";
import { importFile, uploadFile } from "../../support/imports";
import { sharedApp } from "../../support/shared-app";
import { createTenant } from "../../support/tenant";
import { startTestApp } from "../../support/test-app";
import { workbook } from "../../support/workbook";

const server = sharedApp();
const HEADER = "order_id,email,ordered_at,sku,name,quantity,price\n";

async function imported(file, query = "") {
  const shop = await createTenant(server, { timezone: "UTC" });
  const result = await importFile(server, shop, "orders", file, query);
  const contacts = await shop.list("/contacts");
  const orders = (await Promise.all(contacts.map(({ id }) => shop.list(`/contacts/${id}/orders`)))).flat();
  return { shop, result, contacts, orders };
}

test.each(
  Object.entries({
    "its own columns": `${HEADER}1,ada@example.com,2025-01-15 12:00,007,Tea,2,1234.55`,
    "decimal commas": `${HEADER.replaceAll(",", ";")}1;ada@example.com;15.01.2025 12:00;007;Tea;2;1.234,55`,
    "ids as numbers":
      "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID\n1.0,007,Tea,2,45672.5,1234.55,17850.0",
    XLSX: workbook([HEADER.trim().split(","), [1, "ada@example.com", { date: 45672.5 }, "007", "Tea", 2, 1234.55]]),
  }),
)("a file with %s gives the same order", async (_name, file) => {
  const { orders, contacts } = await imported(file);
  const items = [{ sku: "007", name: "Tea", quantity: 2, price: 1234.55 }];
  expect(orders).toMatchObject([
    { id: "1", total: 2469.1, currency: "GBP", orderedAt: "2025-01-15T12:00:00.000Z", items },
  ]);
  expect(["ada@example.com", "17850"]).toContain(contacts[0].email ?? contacts[0].externalId);
});

test("Shopify's later rows join their order, which keeps its id, total and refund", async () => {
  const { result, orders } = await imported(
    `Name,Email,Created at,Total,Refunded Amount,Currency,Financial Status,Lineitem name,Lineitem quantity,Id
#1,ada@example.com,2025-01-15 17:41:00 -0500,30.00,5.00,USD,partially_refunded,Tea,1,820982911946154508
#1,,,,,,,Mug,2,
#2,ada@example.com,2025-01-16 10:00:00 -0500,9.00,0.00,USD,voided,Tea,1,2`,
  );
  expect(result).toMatchObject({ imported: 2, reasons: [{ reason: "The order was not paid", count: 1 }] });
  expect(orders).toMatchObject([
    { id: "820982911946154508", total: 30, refunded: 5, currency: "USD", items: [{ name: "Tea" }, { name: "Mug" }] },
  ]);
});

test("every row is imported or has a reason, and an order is refused whole", async () => {
  const { result, orders } = await imported(`${HEADER}1,ada@example.com,2025-01-15,A,,1,5
2,,2025-01-15,A,,1,5
C3,ada@example.com,2025-01-15,A,,-1,5
4,ada@example.com,2025-01-15,A,,1,5
4,ada@example.com,2025-01-15,B,,some,5
5,ada@example.com,2025-02-30,A,,1,5
5.1E+12,ada@example.com,2025-01-15,A,,1,5
Total,,,,,,`);
  expect(result).toMatchObject({ status: "done", imported: 1, rejected: 7 });
  expect(result.reasons.map(({ reason }) => reason).sort()).toEqual([
    "A cancellation or return, with negative amounts, is not a purchase",
    "A spreadsheet has rounded the order number",
    "Another row of the order was refused",
    "The order date is not a date",
    "The order has no customer",
    "The quantity is not a number",
  ]);
  expect(orders).toMatchObject([{ id: "1" }]);
});

test.each([
  ["01/02/2025;A;;1;5", "dateOrder=mdy", "“01/02/2025” in row 2", { orderedAt: "2025-01-02T00:00:00.000Z" }],
  ["2025-01-02;A;;1;1.234", "decimal=comma", "“1.234” in row 2", { total: 1234 }],
])("%s fails until it is answered with %s", async (cells, answer, cause, order) => {
  const file = `${HEADER.replaceAll(",", ";")}1;ada@example.com;${cells}`;
  const unanswered = await imported(file);
  expect(unanswered).toMatchObject({
    contacts: [],
    result: { status: "failed", message: expect.stringContaining(cause) },
  });
  expect((await imported(file, `&${answer}`)).orders).toMatchObject([order]);
});

test("WooCommerce's guests are a contact each, with their lines and refunds", async () => {
  const { contacts, orders } = await imported(
    `order_id,order_date,status,order_total,customer_id,customer_email,billing_email,refund_items,line_item_1,line_item_2
1,2025-01-15,completed,31.00,0,,a@example.com,amount:5.00|reason:late; torn|date:2025-01-16 10:00:00;amount:1.50|reason:,name:Tea|sku:T1|quantity:4|total:20.00,"name:Mug | large: blue|product_id:0|sku:|quantity:1|total:8.00|tax_data:a:1:{s:5:""total"";}|meta:name:Bo"
2,2025-01-15,wc-processing,5.00,0,,b@example.com,,name:Tea|sku:T1|quantity:1|total:5.00,
3,2025-01-15,completed,5.00,7,c@example.com,office@example.com,,name:Tea|sku:T1|quantity:1|total:5.00,`,
  );
  expect(contacts.map((contact) => `${contact.email} ${contact.externalId}`).sort()).toEqual([
    "a@example.com null",
    "b@example.com null",
    "c@example.com 7",
  ]);
  const items = [
    { name: "Tea", sku: "T1", quantity: 4, price: 5 },
    { name: "Mug | large: blue", sku: null, productId: null, price: 8 },
  ];
  expect(orders.find(({ id }) => id === "1")).toMatchObject({ total: 31, refunded: 6.5, items });
});

const ORDER = ["order_id,email,ordered_at", "1,ada@example.com,2025-01-15"];
const oneOrder = (headers, cells, query?) => imported(`${ORDER[0]},${headers}\n${ORDER[1]},${cells}`, query);

test.each([
  ["line_items", "id:1|name:Tea|quantity:4|total:20;id:2|name:Mug|quantity:1|total:8"],
  ["line_items", '"[{""name"":""Tea"",""quantity"":4,""total"":""20""},{""name"":""Mug"",""total"":8}]"'],
  ["Product Item 1 Name,Product Item 1 Quantity,Product Item 1 Total,Item 2 Name,Item 2 Price", "Tea,4,20,Mug,8"],
])("lines are read from %s", async (headers, cells) => {
  const items = [
    { name: "Tea", quantity: 4, price: 5 },
    { name: "Mug", quantity: 1, price: 8 },
  ];
  expect((await oneOrder(headers, cells)).orders).toMatchObject([{ total: 28, items }]);
});

test.each([
  ["total,line_item_1", "5,4 x Tea", "The order’s products cannot be read"],
  ["total,line_item_1", "5,name:Tea|quantity:some", "A product’s quantity or amount is not a number"],
  ["total,refund_items", "5,reason:late", "The refunded amount is not a number"],
  ["total,status", `5,paid\n${ORDER[1]},5,cancelled`, "The order’s rows have different statuses"],
])("%s with %j is refused", async (headers, cells, reason) => {
  expect((await oneOrder(headers, cells)).result).toMatchObject({ imported: 0, reasons: [{ reason }] });
});

test("a refund is taken off once, whether the file gives it by line or has taken it off the total", async () => {
  const net = await oneOrder("Order Total Amount (- Refund),Order Refund Amount", "15,5");
  const byLine = await oneOrder("price,refunded", `12,3\n${ORDER[1]},8,2`);
  expect([...net.orders, ...byLine.orders]).toMatchObject(Array(2).fill({ total: 20, refunded: 5 }));
});

async function paymentOf(headers, cells, query?) {
  const { result, orders } = await oneOrder(`total,${headers}`, `5,${cells}`, query);
  if (result.status === "failed") return result.message;
  if (orders.length === 0) return result.reasons[0].reason === "The order was not paid" && "unpaid";
  return orders[0].cancelled ? "cancelled" : orders[0].refunded ? "refunded" : "paid";
}

test.each([
  ["Status", "Fehlgeschlagen", "unpaid"],
  ["Bestellstatus", "Storniert", "cancelled"],
  ["Status", "Abgeschlossen", "paid"],
  ["Statut", "Remboursée", "refunded"],
  ["Estado", "Pendiente de pago", "unpaid"],
  ["Estado", "SP", "paid"],
  ["Financial Status", "authorized", "unpaid"],
  ["Payment Status", "processing", "unpaid"],
  ["Payment Status,Order Status", "paid,pending", "paid"],
  ["Payment Status,Order Status", "paid,open", "paid"],
  ["Payment Status,Order Status", "paid,Cancelled", "cancelled"],
  ["Payment Status,Order Status", "unpaid,shipped", "unpaid"],
  ["Financial Status,Fulfillment Status,Cancelled at", "paid,pending,false", "paid"],
  ["Paid,Refunded", "no,no", "unpaid"],
  ["Paid,Refunded", "yes,yes", "refunded"],
  ["status,download_permissions", "completed,0", "paid"],
  ["Status,Subscription Status", "completed,active", "paid"],
])("%s with %s is %s", async (headers, cells, outcome) => {
  expect(await paymentOf(headers, cells)).toBe(outcome);
});

test.each([
  ["Status", "Zrušeno", "status.zruseno:cancelled", "cancelled"],
  ["Status", "1", "status.1:paid", "paid"],
  ["Status", "new", "status.new:unpaid", "unpaid"],
  ["Status", "", "status.empty:paid", "paid"],
  ["Payment Status,Status", "paid,wc-lost", "status.wclost:refunded", "refunded"],
  ["Transaction status", "declined", "transactionstatus:status", "unpaid"],
  ["Outcome", "failed", "outcome:other", "paid"],
])("%s with “%s” is refused until it is answered with %s", async (headers, cells, answer, outcome) => {
  expect(await paymentOf(headers, cells)).toContain(`answers=${answer}`);
  expect(await paymentOf(headers, cells, `&answers=${answer}`)).toBe(outcome);
});

test("a customer id that many addresses share is asked about", async () => {
  const rows = ["a", "b", "c"].map((name) => `${name},9999,${name}@example.com,2025-01-15,5`);
  const file = ["order_id,customer_id,email,ordered_at,total", ...rows].join("\n");
  expect((await imported(file)).result.message).toContain("answers=customerid.9999:nobody");
  expect((await imported(file, "&answers=customerid.9999:nobody")).contacts).toHaveLength(3);
  expect((await imported(file, "&answers=customerid.9999:customer")).contacts).toHaveLength(1);
});

test("a buyer who does not accept marketing is not mailable", async () => {
  const { result } = await oneOrder("total,Accepts Marketing", "5,no\n2,bo@example.com,2025-01-15,5,yes");
  expect(result.people).toMatchObject({ mailable: 1, notMailable: [{ reason: "Has not agreed to marketing email" }] });
});

test("an order's empty box takes back no yes that was given elsewhere", async () => {
  const shop = await createTenant(server);
  await importFile(server, shop, "contacts", "email,OPTIN_TIME\nada@example.com,2020-01-01");
  const file = `${ORDER[0]},total,Accepts Marketing\n${ORDER[1]},5,no`;
  expect((await importFile(server, shop, "orders", file)).people).toMatchObject({ mailable: 1, withoutConsent: 0 });
});

test("a short file in Shift-JIS is refused, and read once its encoding is named", async () => {
  const file = iconv.encode(`${HEADER}1,ada@example.com,2025-01-15,T1,緑茶,1,500`, "shift_jis");
  expect((await imported(file)).result).toMatchObject({
    status: "failed",
    message: expect.stringContaining("encoding"),
  });
  expect((await imported(file, "&encoding=shift_jis")).orders).toMatchObject([{ items: [{ name: "緑茶" }] }]);
});

test("history starts no flow, even through a segment", async () => {
  const shop = await createTenant(server);
  const rule = { orders: {}, measure: "count", op: "gte", value: 1 };
  const segment = await shop.post("/segments", { name: "Buyers", rule });
  await shop.publish(chain(onPurchase(), email("thanks")));
  await shop.publish(chain(node("start", "segment-trigger", { segmentId: segment.id }), email("welcome")));
  await server.drain(shop.id);
  await importFile(server, shop, "orders", `${HEADER}1,ada@example.com,${server.clock.now().toISOString()},A,,1,5`);
  expect(await inTenant(server.app, shop.id, ({ tx }) => tx.segmentMember.count())).toBe(1);
  expect(await shop.total("/runs")).toBe(0);
});

test("orders spread over many slices survive a stop, a change of process and a repeat", async () => {
  // Only the last row shows that the day comes first.
  const line = (n) =>
    `${n % 300},c${n % 50}@example.com,${n === 2_999 ? 13 : 1}/2/2025,S${n},"${"é\n".repeat(100)}",1,2\n`;
  const file = HEADER + Array.from({ length: 3_000 }, (_, n) => line(n)).join("");
  const shop = await createTenant(server, { timezone: "UTC" });
  const stopped = await uploadFile(server, shop, "orders", file);
  while ((await shop.get(`/imports/${stopped}`)).imported === 0) await importFiles(server.app, shop.id);
  await shop.post(`/imports/${stopped}/cancel`);
  const { created, status } = await shop.get(`/imports/${stopped}`);
  expect([status, created < 300]).toEqual(["failed", true]);

  const id = await uploadFile(server, shop, "orders", file);
  await importFiles(server.app, shop.id);
  const other = await startTestApp({ databaseUrl: server.databaseUrl });
  await Promise.all([other.drain(shop.id), server.drain(shop.id)]).finally(() => other.close());
  expect(await shop.get(`/imports/${id}`)).toMatchObject({
    status: "done",
    imported: 3_000,
    rejected: 0,
    created: 300 - created,
  });
  const stored = await inTenant(server.app, shop.id, async ({ tx }) => [
    await tx.order.count({ where: { total: 2_000, orderedAt: new Date("2025-02-01") } }),
    await tx.orderLine.count(),
    await tx.contact.count(),
    await tx.importChunk.count(),
  ]);
  expect(stored).toEqual([300, 3_000, 50, 0]);
});
