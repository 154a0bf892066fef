import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { build } from "esbuild";
import {
  buildClientSchema,
  getVariableValues,
  NoDeprecatedCustomRule,
  parse,
  getNamedType,
  isEnumType,
  isInputObjectType,
  specifiedRules,
  validate,
  typeFromAST,
} from "graphql";
import { expect, test } from "vitest";
import { shopify } from "@/server/commerce/stores/shopify/shopify";
import { serverOptions } from "../../../scripts/lib/build-server.mjs";
import { hoursAgo, shopifyClient } from "../../support/shopify/client";
import { TEA } from "../../support/shopify/orders";
import { productWebhook } from "../../support/shopify/records";

/** Shopify's introspection of the Admin API 2026-07, as JSON or gzipped. The npm package `@shopify/dev-mcp` has it. */
const { SHOPIFY_SCHEMA } = process.env;
const SOURCE = "src/server/commerce/stores/shopify";

/** This version's notes send readers from the phone number's consent to the customer's, and from there back again. */
const WITH_NO_SUCCESSOR = /^The field CustomerPhoneNumber\.(marketingState|marketingUpdatedAt) is deprecated/;

const many = (make) => Array.from({ length: 30 }, (_, index) => make(index + 1));

/** Does all that Millrace can do in a shop, and returns what was sent. */
async function everyRequest() {
  const at = hoursAgo(1);
  const refunds = [{ id: 1, amount: 1, lines: many((n) => ({ line: n - 1, quantity: 1 })) }];
  const product = { id: 1, title: "Tea", at, collections: many(String), variants: many((id) => ({ id, price: 1 })) };
  const { store, api, access, readAll } = await shopifyClient({
    orders: [{ id: 1, at, lines: many(() => TEA), refunds }],
    products: [product],
    customers: [{ id: 7, email: "ada@example.com", at }],
    codePolls: 1,
    bucket: 1e6,
  });
  const url = "https://millrace.example.com/hooks/1";
  await api.check(access);
  await api.keepWebhooks(access, { url, wereRefused: false });
  await api.removeWebhooks(access, url);
  for (const resource of ["products", "customers", "orders"])
    for (const since of [null, new Date(at)]) await readAll(resource, since);
  for (const offer of [
    { kind: "percent", value: 5 },
    { kind: "amount", value: 5, minimum: 20 },
    { kind: "free-shipping" },
  ])
    await api.makeCodes(access, { title: offer.kind, offer, codes: [offer.kind, "B"], expiresAt: new Date("2027") });
  await api.writeOptOut(access, { customerId: "shopify:7", at: access.now() });
  const deliver = (topic, body) => shopify.read({ topic, body, access, settings: {}, headers: new Headers() });
  await deliver("fulfillments/update", { order_id: 1, shipment_status: "delivered" });
  await deliver("products/update", productWebhook(product));
  return store.requests;
}

test("the schema's test sends every operation that the source has", async () => {
  const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const source = files.map((file) => readFileSync(`${SOURCE}/${file}`, "utf8")).join();
  const written = [...source.matchAll(/`(?:query|mutation) (\w+)/g)].map(([, name]) => name);
  expect(new Set((await everyRequest()).map(({ name }) => name))).toEqual(new Set(written));
});

test("the server's build, which rewrites spreads, leaves a query's fragments as they are", async () => {
  const entryPoints = [`${SOURCE}/reading/fetch-record.ts`];
  const { outputFiles } = await build({
    ...serverOptions,
    entryPoints,
    bundle: false,
    splitting: false,
    sourcemap: false,
  });
  expect(outputFiles[0].text).toContain("node(id: $id) { ... on ");
});

/** Deprecated input fields and enum values, which a document's validation does not see in its variables. */
function deprecatedIn(value, given) {
  const type = getNamedType(given);
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item) => deprecatedIn(item, type));
  if (isEnumType(type)) return type.getValue(value)?.deprecationReason ? [`${value} is deprecated`] : [];
  if (!isInputObjectType(type)) return [];
  return Object.values(type.getFields()).flatMap(({ name, type: inner, deprecationReason }) =>
    name in value && deprecationReason ? `${name} is deprecated` : deprecatedIn(value[name], inner),
  );
}

test.skipIf(!SHOPIFY_SCHEMA)("every document and its variables fit the schema in SHOPIFY_SCHEMA", async () => {
  const bytes = readFileSync(SHOPIFY_SCHEMA);
  const introspection = JSON.parse(String(SHOPIFY_SCHEMA.endsWith(".gz") ? gunzipSync(bytes) : bytes)).data;
  const schema = buildClientSchema(introspection, { assumeValid: true });

  function problemsOf({ query, variables = {} }) {
    const document = parse(query);
    const declared = document.definitions[0].variableDefinitions;
    const errors = [
      ...validate(schema, document, [...specifiedRules, NoDeprecatedCustomRule]),
      ...(getVariableValues(schema, declared, variables).errors ?? []),
    ];
    return [
      ...errors.map(({ message }) => message).filter((message) => !WITH_NO_SUCCESSOR.test(message)),
      ...declared.flatMap(({ variable, type }) =>
        deprecatedIn(variables[variable.name.value], typeFromAST(schema, type)),
      ),
    ];
  }

  const requests = await everyRequest();
  const exported = requests.flatMap(({ name, variables }) =>
    name === "StartExport" ? { query: variables.query } : [],
  );
  expect(exported).toHaveLength(3);
  expect([...requests, ...exported].flatMap(problemsOf)).toEqual([]);

  const creation = requests.find(({ name }) => name === "CreateDiscount");
  const faulty = [
    { query: "{ shop { nickname } }" },
    { query: "{ customers(first: 1) { nodes { email } } }" },
    { ...creation, variables: { discount: { usageLimit: "once" } } },
    { ...creation, variables: { discount: { customerSelection: { all: true } } } },
  ];
  expect(faulty.map((request) => problemsOf(request).length)).toEqual([1, 1, 1, 1]);
});
