import { Connection } from "./graphql";
import { gid } from "./orders";

const picture = (id, url) => ({ id: gid("MediaImage", id), preview: { image: { url } } });

/** A variant with no `stock` is not counted. */
export const productNode = ({ id, title, at, updatedAt = at, type = "", collections = [], variants, ...product }) => ({
  __typename: "Product",
  id: gid("Product", id),
  title,
  handle: `product-${id}`,
  status: (product.status ?? "active").toUpperCase(),
  productType: type,
  onlineStoreUrl: `https://shop.example.com/products/product-${id}`,
  publishedAt: at,
  updatedAt,
  featuredMedia: picture(id, `https://cdn.example.com/${id}.jpg`),
  collections: new Connection(collections, (name) => ({
    id: gid("Collection", Buffer.from(name).join("")),
    title: name,
  })),
  variants: new Connection(variants, (variant) => ({
    id: gid("ProductVariant", variant.id),
    title: variant.title ?? "Default Title",
    sku: variant.sku,
    price: variant.price.toFixed(2),
    inventoryQuantity: variant.stock ?? 0,
    inventoryPolicy: "DENY",
    inventoryItem: { tracked: variant.stock !== undefined },
    media: new Connection(variant.image ? [picture(variant.id, variant.image)] : []),
  })),
});

/** As newer versions give it, which do not say whether stock is counted. */
export const productWebhook = ({ id, title, at, updatedAt = at, type = "", status = "active", variants }) => ({
  id,
  title,
  status,
  handle: `product-${id}`,
  product_type: type,
  published_at: at,
  updated_at: updatedAt,
  image: { src: `https://cdn.example.com/${id}.jpg` },
  variants: variants.map((variant) => ({
    id: variant.id,
    title: variant.title ?? "Default Title",
    sku: variant.sku,
    price: variant.price.toFixed(2),
    inventory_quantity: variant.stock ?? 0,
    inventory_policy: "deny",
  })),
});

const consentOf = (state = "not_subscribed", at) => ({
  marketingState: state.toUpperCase(),
  marketingUpdatedAt: state === "not_subscribed" ? null : at,
});

export const customerNode = ({ id, email, phone, firstName, consent, smsConsent, at, updatedAt = at }) => ({
  __typename: "Customer",
  id: gid("Customer", id),
  firstName,
  lastName: null,
  createdAt: at,
  updatedAt,
  defaultAddress: { countryCodeV2: "GB" },
  defaultEmailAddress: email && { emailAddress: email, ...consentOf(consent, updatedAt) },
  defaultPhoneNumber: phone && { phoneNumber: phone, ...consentOf(smsConsent, updatedAt) },
});
