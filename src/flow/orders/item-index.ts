import type { OrderItem } from "../facts";

/** Most specific first. SKU comes before product id, since a product's variants share that. */
const KEYS = ["sku", "productId", "name"] as const;
type Key = (typeof KEYS)[number];
type Identity = Pick<OrderItem, Key>;

/** The items that have the same keys set: for each of those keys, their positions by its value. */
type Group = { key: Key; positions: Map<string | null, number[]> }[];

/**
 * Returns a function that finds the items that a refund's line names, by the most specific key that both have. It
 * gives their positions as a few ascending lists, the same arrays at each call. Items with no quantity are left out.
 */
export function indexItems(items: OrderItem[]): (line: Identity) => number[][] {
  const groups = new Map<string, Group>();
  items.forEach((item, position) => {
    if (item.quantity <= 0) return;
    const keys = KEYS.filter((key) => item[key] !== null);
    const name = keys.join();
    const group: Group = groups.get(name) ?? keys.map((key) => ({ key, positions: new Map() }));
    groups.set(name, group);
    for (const { key, positions } of group) {
      const known = positions.get(item[key]);
      if (known) known.push(position);
      else positions.set(item[key], [position]);
    }
  });

  const all = [...groups.values()];
  return (line) =>
    all
      .map((group) => {
        const shared = group.find(({ key }) => line[key] !== null);
        return shared?.positions.get(line[shared.key]);
      })
      .filter((positions) => positions !== undefined);
}
