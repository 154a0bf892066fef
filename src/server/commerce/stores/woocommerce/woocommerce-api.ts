import { z } from "zod";
import type { StoreApi } from "../store-api";
import { checkShop } from "./check-shop";
import { keepWebhooks, removeWebhooks } from "./keep-webhooks";
import { makeCodes } from "./make-codes";
import { toAddress } from "./shop-address";
import { syncCustomers } from "./sync-customers";
import { syncOrders } from "./sync-orders";
import { syncProducts } from "./sync-products";

const credential = z.string().min(1).max(200);
const approvalSchema = z.object({ user_id: z.string().min(1), consumer_key: credential, consumer_secret: credential });

const READERS = {
  products: syncProducts,
  customers: syncCustomers,
  orders: syncOrders,
};

export const wooCommerceApi: StoreApi = {
  form: {
    address: { label: "Shop address", example: "https://shop.example.com" },
    steps: [
      "In WordPress, open WooCommerce, Settings, Advanced, REST API, and choose “Add key”.",
      "Pick an administrator or a shop manager as its user, and Read/Write as its permissions.",
      "Generate the key, and copy both of its parts here. WooCommerce shows them only once.",
    ],
    credentialFields: [
      { key: "consumerKey", label: "Consumer key", isSecret: false },
      { key: "consumerSecret", label: "Consumer secret", isSecret: true },
    ],
  },
  toAddress,
  approval: {
    url(address, { token, callbackUrl, returnUrl }) {
      const query = new URLSearchParams({
        app_name: "Millrace",
        scope: "read_write",
        user_id: token,
        return_url: returnUrl,
        callback_url: callbackUrl,
      });
      return `${address}/wc-auth/v1/authorize?${query.toString()}`;
    },
    read(body) {
      const { user_id: token, consumer_key: consumerKey, consumer_secret: consumerSecret } = approvalSchema.parse(body);
      return { token, credentials: { consumerKey, consumerSecret } };
    },
  },
  check: checkShop,
  webhookSecret: (credentials) => credentials.webhookSecret,
  keepWebhooks,
  removeWebhooks,
  read: (access, request) => READERS[request.resource](access, request),
  readDaily: ["customers"],
  makeCodes,
};
