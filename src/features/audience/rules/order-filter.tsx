import { Choice } from "@/components/choice";
import { ProductPicker } from "@/features/platform/pickers/product-picker";
import { textOf, textsOf, withoutUndefined } from "@/features/platform/schema-form/read-value";
import { CategoryPicker } from "../fields/name-pickers";
import type { ConditionProps } from "./condition-kind";
import { blankTestOf, KnownComparison, type KnownField, labelsOf, ORDER_DETAILS } from "./known-fields";
import { PropertyTests, type TestProps } from "./property-tests";

const DETAILS = new Map<unknown, KnownField>(Object.entries(ORDER_DETAILS));
const blankTest = (property: string) => ({ property, ...blankTestOf(DETAILS.get(property)) });

function DetailChoice({ value, onChange }: TestProps) {
  const choose = (property: string) => onChange(blankTest(property));
  return <Choice label="Detail" options={labelsOf(ORDER_DETAILS)} value={textOf(value.property)} onChange={choose} />;
}

function DetailComparison(test: TestProps) {
  return <KnownComparison key={textOf(test.value.property)} {...test} field={DETAILS.get(test.value.property)} />;
}

/** Limits a condition to orders with certain products, categories or details. */
export function OrderFilter({ value: filter, onChange }: Omit<ConditionProps, "inRun">) {
  const list = (key: string) => ({
    hideLabel: true,
    value: textsOf(filter[key]),
    onChange: (next: string[]) => onChange(withoutUndefined({ ...filter, [key]: next.length > 0 ? next : undefined })),
  });
  return (
    <>
      <div className="col-span-full grid grid-cols-2 items-start gap-1.5">
        <ProductPicker label="Products" none="Any product" {...list("skus")} />
        <CategoryPicker label="Categories" none="Any category" {...list("categories")} />
      </div>
      <PropertyTests
        value={filter}
        onChange={onChange}
        noun="detail"
        blank={blankTest("source")}
        Subject={DetailChoice}
        Comparison={DetailComparison}
      />
    </>
  );
}
