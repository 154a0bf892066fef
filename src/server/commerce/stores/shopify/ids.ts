/**
 * The numeric part of a GraphQL global id. That id is a string, so no JSON parser along the way can have rounded it.
 */
export const numericIdOf = (globalId: string | undefined): string | undefined =>
  globalId?.match(/\/(\d+)(\?.*)?$/)?.[1];

export const idOf = (record: { id: string; admin_graphql_api_id?: string }): string =>
  numericIdOf(record.admin_graphql_api_id) ?? record.id;

export const toCustomerId = (shopifyId: string): string => `shopify:${shopifyId}`;

export const customerGlobalId = (customerId: string): string =>
  `gid://shopify/Customer/${customerId.replace(/^shopify:/, "")}`;
