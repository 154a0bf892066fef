import { PRODUCT_LINK } from "./back-in-stock";
import { atMostEvery, emailNode, linearFlow, purchaseWithin } from "./parts";
import type { Starter } from "./starter";

export const priceDrop: Starter = {
  key: "price-drop",
  name: "Price drop",
  description: "Tells people when something that they looked at, and did not buy, gets at least 10% cheaper.",
  icon: "badge-percent",
  build: () => ({
    ...linearFlow(
      { id: "cheaper", type: "price-drop-trigger", config: { minPercent: 10, ...atMostEvery(7) } },
      emailNode("tell", "{{ product.name }} now costs less", [
        "{{ product.name }} was {{ event.properties.previous_price | money }}, and is now {{ product.price | money }}.",
        PRODUCT_LINK,
      ]),
    ),
    settings: { goal: purchaseWithin(3) },
  }),
};
