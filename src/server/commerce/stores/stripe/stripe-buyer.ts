import { z } from "zod";
import { isObject, readKey } from "@/flow/json";
import { pairsAt } from "../custom-values";
import { text } from "../payload";
import type { Buyer, CustomValue } from "../snapshots";

export const addressSchema = z.object({ country: text }).nullish();

interface Details extends Pick<Buyer, "email" | "phone"> {
  name?: string;
  address?: z.infer<typeof addressSchema>;
}

export function buyerOf(customer: string | undefined, { email, name, phone, address }: Details): Buyer {
  const [firstName, ...otherNames] = name?.split(/\s+/) ?? [];
  const lastName = otherNames.join(" ") || undefined;
  return { customerId: customer && `stripe:${customer}`, email, firstName, lastName, phone, country: address?.country };
}

export function customValuesOf(object: unknown): CustomValue[] {
  const metadata = readKey(object, "metadata");
  return [
    ...Object.entries(isObject(metadata) ? metadata : {}),
    ...["text", "numeric", "dropdown"].flatMap((kind) => pairsAt(object, "custom_fields", "key", `${kind}.value`)),
  ];
}
