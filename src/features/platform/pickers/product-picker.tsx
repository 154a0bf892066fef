import { useQuery } from "@tanstack/react-query";
import { Photo } from "@/components/photo";
import { pluralise } from "@/flow/format-text";
import { formatMoney } from "@/flow/money";
import { useTRPC } from "../api/trpc";
import { MultiPicker } from "./multi-picker";
import type { PickerProps } from "./picker";
import { useSearch } from "./use-search";

function ProductName({ sku }: { sku: string }) {
  const product = useQuery(useTRPC().products.list.queryOptions({ sku: sku.slice(0, 200) })).data?.items[0];
  return (
    <span className="flex items-center gap-1.5">
      {product?.imageUrl && <Photo src={product.imageUrl} size="xs" />}
      <span className="truncate">{product?.name ?? sku}</span>
    </span>
  );
}

/** The value is a list of SKUs. A product stands for all its variants, so products come first. */
export function ProductPicker(props: PickerProps<string[]>) {
  const { search, isSettled, onSearch } = useSearch();
  const { data, error } = useQuery(useTRPC().products.list.queryOptions({ search, sort: "name" }));
  const options = data?.items.map(
    ({ sku, parentSku, name, category, price, currency, imageUrl, variantCount, removed }) => ({
      value: sku,
      label: name ?? sku,
      detail: [sku, variantCount > 0 && pluralise(variantCount, "variant"), category, formatMoney(price, currency)]
        .filter(Boolean)
        .join(" · "),
      group: removed ? "Not for sale" : parentSku === null ? undefined : "Single variants",
      photo: imageUrl,
    }),
  );
  return (
    <MultiPicker
      {...props}
      nameOf={(sku) => <ProductName sku={sku} />}
      choices={{
        options: isSettled ? options : undefined,
        error,
        onSearch,
        unlisted: "The SKU of a product not sold yet",
        empty: "Products appear here once they are imported or sold. Until then, type a SKU.",
      }}
    />
  );
}
