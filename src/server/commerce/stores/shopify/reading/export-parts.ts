import type { PartShelf } from "../../store-api";
import { jsonOf } from "../api/replies";
import type { ExportLine } from "./export-file";
import { type Node, nodeSchema, type Selection } from "./resource";

// An export has a line for each record, and one for each item of its connections, anywhere in the file. Parts are
// shelved under their export's id, so that those of an export that was given up are not mixed in.

/** Inside a JSON string the quotes would be escaped, so no shop's text can look like this key. */
export const isPart = ({ text }: ExportLine): boolean => text.includes('"__parentId":');

export const toNode = ({ text }: ExportLine): Node | undefined => nodeSchema.safeParse(jsonOf(text)).data;

export async function shelveParts(shelf: PartShelf, exportId: string, lines: ExportLine[]): Promise<void> {
  const parts = lines.filter(isPart).flatMap((line) => {
    const node = toNode(line);
    if (!node) return [];
    const { __parentId: parentId, ...value } = node;
    return { parentId: `${exportId} ${String(parentId)}`, partId: value.id, position: line.end, value };
  });
  if (parts.length > 0) await shelf.put(parts);
}

/** Gives each record its connections, as lists. */
export async function attachParts(
  shelf: PartShelf,
  exportId: string,
  selection: Selection,
  nodes: Node[],
): Promise<void> {
  if (!selection.connections || nodes.length === 0) return;
  const shelved = await shelf.get(nodes.map(({ id }) => `${exportId} ${id}`));
  for (const [name, inner] of Object.entries(selection.connections)) {
    const all = nodes.flatMap((node) => {
      const parts = (shelved.get(`${exportId} ${node.id}`) ?? []) as Node[];
      const own = parts.filter(({ id }) => id.startsWith(`gid://shopify/${inner.type}/`));
      node[name] = own;
      return own;
    });
    await attachParts(shelf, exportId, inner, all);
  }
}
