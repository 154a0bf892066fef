import type { Tenant } from "./rig";

const PARAGRAPH = `<tr><td style="padding:8px 24px;font:15px/1.6 Arial,sans-serif;color:#27272a">Every order is packed by hand,
  and most leave us on the day that they come in. If anything is not as you hoped, reply to this email and we will put it right.</td></tr>`;

/** About 10 KB once rendered, with a greeting, a row for each item, and two links that are tracked. */
function body(items: string): string {
  return `<!doctype html><html><body style="margin:0;background:#f4f4f5"><table role="presentation" width="600" align="center">
<tr><td style="padding:24px"><h1 style="font:600 22px Arial,sans-serif">Thank you, {{ contact.firstName | default: "friend" }}</h1></td></tr>
${items}
<tr><td style="padding:8px 24px"><a href="https://shop.example.com/account">Your orders</a></td></tr>
${Array.from({ length: 36 }, (_, index) => PARAGRAPH.replace("Every", `${index + 1}. Every`)).join("\n")}
<tr><td style="padding:8px 24px"><a href="https://shop.example.com/new">See what is new</a></td></tr>
</table></body></html>`;
}

const ITEMS = `{% for item in order.items limit: 5 %}<tr><td style="padding:4px 24px">{{ item.quantity }} × {{ item.name }}</td>
<td align="right">{{ item.price | money }}</td></tr>{% endfor %}`;

export async function createTemplate({ api }: Tenant, subject: string, items = ""): Promise<string> {
  return (await api("POST", "/templates", { name: "Benchmark", subject, body: body(items), bodyType: "html" })).id;
}

export async function publish({ api }: Tenant, definition: object): Promise<string> {
  const { id } = await api("POST", "/flows", { name: "Benchmark", definition });
  await api("POST", `/flows/${id}/publish`, {});
  return id;
}

const AUDIENCE = {
  all: [
    { field: "attributes.tier", op: "neq", value: "blocked" },
    { orders: { withinDays: 365 }, measure: "count", op: "gte", value: 1 },
  ],
};

/** Publishes the benchmark flow: purchase, audience rule, product split, delay, email. The subject is the order id. */
export async function publishBenchmarkFlow(tenant: Tenant, { delay = true } = {}): Promise<string> {
  const templateId = await createTemplate(tenant, "{{ order.id }}", ITEMS);
  const branches = ["tea", "other"].map((exit) => {
    const wait = { id: `wait-${exit}`, type: "delay", config: { duration: 1, unit: "seconds" } };
    const mail = { id: `mail-${exit}`, type: "send-email", config: { templateId } };
    return {
      nodes: delay ? [wait, mail] : [mail],
      edges: [
        { source: "split", exit, target: delay ? wait.id : mail.id },
        ...(delay ? [{ source: wait.id, target: mail.id }] : []),
      ],
    };
  });
  return publish(tenant, {
    nodes: [
      { id: "start", type: "purchase-trigger", config: { audience: AUDIENCE } },
      {
        id: "split",
        type: "product-split",
        config: { branches: [{ id: "tea", categories: ["Tea"], skus: ["22423"] }] },
      },
      ...branches.flatMap(({ nodes }) => nodes),
    ],
    edges: [{ source: "start", target: "split" }, ...branches.flatMap(({ edges }) => edges)],
  });
}
