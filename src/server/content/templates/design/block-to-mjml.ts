import type { Block, ProductPart, SimpleBlock } from "@/flow/text/email-design";
import { escapeLiteralText } from "./liquid-slots";
import { choosePartLines } from "./part-to-liquid";
import { type DesignContext, textToHtml } from "./text-to-html";

const BORDER_COLOR = "#e4e4e7";
const CELL = `padding:12px 0;border-bottom:1px solid ${BORDER_COLOR}`;

const PHOTO = `<img src="{{ line.imageUrl }}" alt="" width="56" style="display:block;width:56px;height:auto;border:0;border-radius:8px">`;
const NAME = `{{ line.name | default: line.sku | default: "Item" }}`;

/** A line with no photo gives its name that column too. An event may give a bare path, which is of no use in an email. */
const LINE_START = `{% if line.imageUrl contains "://" %}<td width="68" style="${CELL};width:68px">${PHOTO}</td><td style="${CELL}">{% else %}<td colspan="2" style="${CELL}">{% endif %}`;
const LINKED_NAME = `{% if line.url contains "://" %}<a href="{{ line.url }}" style="color:inherit">${NAME}</a>{% else %}${NAME}{% endif %}`;

const LINE_ROWS = `{% for line in lines %}
{% assign quantity = line.quantity | default: 1 %}<tr>${LINE_START}${LINKED_NAME} <span style="color:#71717a;white-space:nowrap">× {{ quantity }}</span></td>
<td align="right" style="${CELL};padding-left:16px;white-space:nowrap">{% if line.price %}{{ line.price | times: quantity | money }}{% endif %}</td></tr>{% endfor %}`;

/** Table rows for the order's items or, with no order, the checkout's products. */
const ITEM_ROWS = `{% assign lines = order.items | default: event.properties.products %}${LINE_ROWS}
{% if order %}<tr><td colspan="2" style="padding:12px 0;font-weight:700">Total</td><td align="right" style="padding:12px 0;font-weight:700">{{ order.total | money }}</td></tr>{% endif %}`;

function colors({ slots }: DesignContext, name: "color" | "background"): { fill: string; textColor: string } {
  return {
    fill: slots.add(`{{ tenant.brand.${name} }}`),
    textColor: slots.add(`{{ tenant.brand.${name} | text_color }}`),
  };
}

function simpleToMjml(context: DesignContext, block: SimpleBlock): string {
  const { slots } = context;
  switch (block.type) {
    case "text": {
      const html = textToHtml(context, block.content);
      if (block.panel === "none") return `<mj-text align="${block.align}">${html}</mj-text>`;
      const { fill, textColor } = colors(context, block.panel === "brand" ? "color" : "background");
      const style = `padding:${block.panel === "brand" ? "44px 24px" : "20px"};border-radius:10px;background-color:${fill};color:${textColor};text-align:${block.align}`;
      return `<mj-table><tr><td bgcolor="${fill}" style="${style}">${html}</td></tr></mj-table>`;
    }
    case "image": {
      if (!block.src.trim()) return "";
      const link = block.href.trim() && `href="${slots.addUrl(block.href)}"`;
      return `<mj-image src="${slots.addUrl(block.src)}" alt="${slots.add(escapeLiteralText(block.alt))}" ${link} border-radius="10px" fluid-on-mobile="true" />`;
    }
    case "button": {
      const { fill, textColor } = colors(context, "color");
      return `<mj-button href="${slots.addUrl(block.href)}" align="${block.align}" background-color="${fill}" color="${textColor}" font-weight="600" border-radius="8px" inner-padding="12px 26px">${escapeLiteralText(block.label)}</mj-button>`;
    }
    case "divider":
      return `<mj-divider border-width="1px" border-color="${BORDER_COLOR}" />`;
    case "items":
      return `<mj-table>${slots.add(ITEM_ROWS)}</mj-table>`;
  }
}

function partToMjml(context: DesignContext, part: ProductPart): string {
  const raw = (liquid: string): string => `<mj-raw>${context.slots.add(liquid)}</mj-raw>`;
  return [
    raw(`${choosePartLines(part)}{% if lines.size > 0 %}`),
    `<mj-text>${textToHtml(context, part.content)}</mj-text>`,
    part.listsItems ? `<mj-table>${context.slots.add(LINE_ROWS)}</mj-table>` : "",
    raw("{% endif %}"),
  ].join("");
}

/** Consecutive blocks share one section, since each section adds about 1 KB towards Gmail's clipping limit. */
export function blocksToMjml(context: DesignContext, blocks: Block[]): string {
  const sections: (SimpleBlock | ProductPart)[][][] = [];
  for (const block of blocks) {
    const last = sections.at(-1);
    if (block.type === "columns") sections.push(block.columns);
    else if (last?.length === 1) last[0]?.push(block);
    else sections.push([[block]]);
  }
  const column = (inside: (SimpleBlock | ProductPart)[]): string =>
    `<mj-column>${inside.map((block) => (block.type === "part" ? partToMjml(context, block) : simpleToMjml(context, block))).join("")}</mj-column>`;
  return sections.map((columns) => `<mj-section padding="0">${columns.map(column).join("")}</mj-section>`).join("");
}
