import { useQuery } from "@tanstack/react-query";
import { Choice } from "@/components/choice";
import { SearchBox } from "@/features/audience/contacts/search-box";
import { useTRPC } from "@/features/platform/api/trpc";
import { Picker } from "@/features/platform/pickers/picker";
import { useUrlChoice, useUrlState } from "@/features/platform/use-url-state";
import { SalesPeriod } from "./sales-period";

const STOCK = { in: "In stock", out: "Sold out", removed: "Not for sale" };
const SORTS = { name: "Sort by name", revenue: "Sort by revenue", newest: "Newest first" };

export function useProductFilters() {
  const [search, setSearch] = useUrlState("search");
  const [category, setCategory] = useUrlState("category");
  const [stock, setStock] = useUrlChoice("stock", STOCK);
  const [sort = "name", setSort] = useUrlChoice("sort", SORTS);
  return { search, category, stock, sort, setSearch, setCategory, setStock, setSort };
}

export function ProductFilters() {
  const { search, category, stock, sort, setSearch, setCategory, setStock, setSort } = useProductFilters();
  const { data, error } = useQuery(useTRPC().products.categories.queryOptions());
  const options = data?.map((value) => ({ value, label: value }));
  return (
    <div className="flex flex-wrap gap-2 border-b p-4">
      <SearchBox label="Search products" placeholder="Name, SKU or category" initial={search} onSearch={setSearch} />
      <div className="grid grow grid-cols-2 gap-2 md:grid-cols-4">
        <Picker
          label="Category"
          hideLabel
          none="Any category"
          value={category}
          onChange={setCategory}
          choices={{ options, error, empty: "No product has a category yet." }}
        />
        <Choice
          label="Stock"
          options={{ any: "Any stock", ...STOCK }}
          value={stock ?? "any"}
          onChange={(next) => setStock(next === "any" ? undefined : next)}
        />
        <Choice label="Order" options={SORTS} value={sort} onChange={setSort} />
        <SalesPeriod />
      </div>
    </div>
  );
}
