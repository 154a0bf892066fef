import type { StatusStyle } from "@/components/badge";
import { formatNumber } from "@/components/format";
import type { Outputs } from "@/features/platform/api/trpc";

export type Product = Outputs["products"]["list"]["items"][number];
export type ProductDetail = Outputs["products"]["get"];
export type Sales = Outputs["products"]["sales"]["items"][number]["sales"];

export const nameOf = ({ name, sku }: Product): string => name ?? sku;

export function stockStatus({ listed, removed, inStock, stock }: Product): StatusStyle {
  if (!listed) return { label: "Seen in orders", tone: "slate" };
  if (removed) return { label: "Not for sale", tone: "slate" };
  if (!inStock) return { label: "Sold out", tone: "amber" };
  return { label: stock && stock > 0 ? `${formatNumber(stock)} in stock` : "In stock", tone: "green" };
}
