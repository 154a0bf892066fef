import { Kind, parse, valueFromASTUntyped } from "graphql";

// Answers a GraphQL document from plain objects. It needs no schema: a function is a field with arguments, and a
// `Connection` is paged. That the documents fit Shopify's schema is for shopify-schema.test.ts to show.

export class Refusal extends Error {
  constructor(
    message,
    readonly code = undefined,
  ) {
    super(message);
  }
}

/** `items` needs only `length` and `at`, so that a large shop can make its records as they are asked for. */
export class Connection {
  constructor(
    readonly items,
    readonly toNode = (item) => item,
  ) {}

  page({ first, after }) {
    if (!(first >= 1 && first <= 250)) throw new Refusal("first must be between 1 and 250");
    const keyOf = (index) => this.items.at(index).sortKey ?? String(index).padStart(9, "0");
    let start = 0;
    while (after && start < this.items.length && keyOf(start) <= atob(after)) start++;
    const edges = Array.from({ length: Math.min(first, this.items.length - start) }, (_, index) => ({
      cursor: btoa(keyOf(start + index)),
      node: this.toNode(this.items.at(start + index)),
    }));
    const pageInfo = { hasNextPage: start + first < this.items.length, endCursor: edges.at(-1)?.cursor ?? null };
    return { edges, nodes: edges.map(({ node }) => node), pageInfo };
  }
}

export const operationOf = (query) => parse(query, { noLocation: true }).definitions[0];

export const fieldsOf = (parent, type?) =>
  (parent.selectionSet?.selections ?? []).flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return selection;
    return !type || selection.typeCondition.name.value === type ? fieldsOf(selection, type) : [];
  });

const argumentsOf = (field, variables) =>
  Object.fromEntries(field.arguments.map(({ name, value }) => [name.value, valueFromASTUntyped(value, variables)]));

const keyOf = (field) => (field.alias ?? field.name).value;

/** `context.withhold` may hide a field, and `context.onConnection` takes connections out of the answer. */
export function select(value, parent, context, path = []) {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map((item) => select(item, parent, context, path));
  if (!parent.selectionSet) return value;
  const answer = {};
  for (const field of fieldsOf(parent, value.__typename)) {
    const name = field.name.value;
    if (!(name in value)) throw new Refusal(`Field '${name}' doesn't exist`, "undefinedField");
    const given = field.arguments.length ? argumentsOf(field, context.variables) : {};
    let inner = typeof value[name] === "function" ? value[name](given) : value[name];
    if (inner instanceof Connection && context.onConnection) {
      context.onConnection(value, inner, field);
      continue;
    }
    if (inner instanceof Connection) inner = inner.page(given);
    if (context.withhold?.(name, path)) inner = null;
    answer[keyOf(field)] = select(inner, field, context, context.withhold ? [...path, name] : path);
  }
  return answer;
}

const FREE = ["pageInfo", "shopMoney", "presentmentMoney"];

/**
 * An object costs 1, and a connection 2 and its items' cost times twice the logarithm of their number, as merchants
 * have measured it. Without `data` this is the cost of the most that may be returned.
 */
export function costOf(parent, variables, data?) {
  const costs = fieldsOf(parent).map((field) => {
    const value = data?.[keyOf(field)];
    if (!field.selectionSet || FREE.includes(field.name.value) || (data && !value)) return 0;
    const { first } = argumentsOf(field, variables);
    const own = first ? 2 : Number(field.name.value !== "edges");
    const items = first && value && (value.nodes ?? value.edges);
    const times = first ? Math.floor(2 * Math.log(Math.max(2, items?.length ?? first))) : 1;
    const inner = (Array.isArray(value) ? value : [value]).map((item) => own + times * costOf(field, variables, item));
    return Math.max(0, ...inner);
  });
  return costs.reduce((all, cost) => all + cost, 0);
}
