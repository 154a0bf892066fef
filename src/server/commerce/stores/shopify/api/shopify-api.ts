import type { StoreApi } from "../../store-api";
import { readPage } from "../reading/read-page";
import { toShopAddress } from "./address";
import { checkShop, SCOPES } from "./check-shop";
import { makeCodes } from "./make-codes";
import { keepWebhooks, removeWebhooks } from "./subscriptions";
import { writeOptOut } from "./write-opt-out";

export const shopifyApi: StoreApi = {
  form: {
    address: { label: "Shop address", example: "my-shop.myshopify.com" },
    steps: [
      "In Shopify, open Settings, Apps, Develop apps, and create an app in the Dev Dashboard.",
      `Release a version with these scopes: ${SCOPES.join(", ")}.`,
      "In the app's settings, under Access requests, turn on protected customer data with name, email, phone and address.",
      "Install the app in your shop, then copy its client ID and secret from its settings.",
    ],
    credentialFields: [
      { key: "clientId", label: "Client ID", isSecret: false },
      { key: "clientSecret", label: "Client secret", isSecret: true },
    ],
  },
  toAddress: toShopAddress,
  check: checkShop,
  webhookSecret: ({ clientSecret }) => clientSecret,
  keepWebhooks,
  removeWebhooks,
  read: readPage,
  makeCodes,
  writeOptOut,
};
