import { emailNode, linearFlow, purchaseWithin } from "./parts";
import type { Starter } from "./starter";

export const PRODUCT_LINK =
  "{% if product.url %}Have a look: {{ product.url }}{% else %}You will find it at {{ tenant.name }}.{% endif %}";

export const backInStock: Starter = {
  key: "back-in-stock",
  name: "Back in stock",
  description: "Tells those who asked that a product is back, a few for each unit at a time.",
  icon: "package-check",
  build: () => ({
    ...linearFlow(
      { id: "back", type: "back-in-stock-trigger", config: {} },
      emailNode("tell", "{{ product.name }} is back", [
        "You asked us to tell you when {{ product.name }} came back, and it has.",
        PRODUCT_LINK,
      ]),
    ),
    settings: { goal: purchaseWithin(3) },
  }),
};
