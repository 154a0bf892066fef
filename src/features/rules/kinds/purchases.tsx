import { ShoppingBag } from "lucide-react";
import { useState } from "react";
import { Choice } from "@/components/choice";
import { Field, Input } from "@/components/field";
import { CategoryPicker } from "@/features/pickers/name-pickers";
import { ProductPicker } from "@/features/pickers/product-picker";
import { textOf, textsOf, withoutUndefined } from "@/features/schema-form/read-value";
import { isObject, type JsonObject } from "@/flow/json";
import type { ConditionKind, ConditionProps } from "../condition-kind";
import { NumberInput } from "../number-input";

const AMOUNTS = {
  gte: "is at least",
  gt: "is more than",
  lte: "is at most",
  lt: "is less than",
  eq: "is exactly",
  neq: "is not",
};
const NO_PERIOD = { withinDays: undefined, sinceEntering: undefined, from: undefined, to: undefined };
const STARTS = { ever: {}, recent: { withinDays: 30 }, entering: { sinceEntering: true }, dates: {} };

function Editor({ value, onChange, inRun }: ConditionProps) {
  const filter = isObject(value.orders) ? value.orders : {};
  const [wantsDates, setWantsDates] = useState(false);
  const set = (change: JsonObject) => onChange(withoutUndefined({ ...value, ...change }));
  const narrow = (change: JsonObject) => set({ orders: withoutUndefined({ ...filter, ...change }) });
  const list = (key: string) => ({
    hideLabel: true,
    value: textsOf(filter[key]),
    onChange: (next: string[]) => narrow({ [key]: next.length > 0 ? next : undefined }),
  });
  const isRecent = "withinDays" in filter;
  const hasDates = wantsDates || "from" in filter || "to" in filter;
  const date = (key: string, label: string) => (
    <Field label={label}>
      {(control) => (
        <Input
          {...control}
          type="date"
          className="min-w-0"
          value={textOf(filter[key])?.slice(0, 10) ?? ""}
          onChange={({ target }) => narrow({ [key]: target.value || undefined })}
        />
      )}
    </Field>
  );
  return (
    <>
      <Choice<string>
        label="Measure"
        options={{ count: "Number of orders", total: "Amount spent" }}
        value={textOf(value.measure)}
        onChange={(measure) => set({ measure })}
      />
      <div className="grid grid-cols-2 gap-1.5">
        <Choice<string> label="Comparison" options={AMOUNTS} value={textOf(value.op)} onChange={(op) => set({ op })} />
        <NumberInput label="Amount" value={value.value} onChange={(next) => set({ value: next })} />
      </div>
      <Choice<keyof typeof STARTS>
        label="Period"
        options={{
          ever: "At any time",
          recent: "In the last…",
          ...(inRun && { entering: "Since entering this flow" }),
          dates: "Between dates",
        }}
        value={filter.sinceEntering ? "entering" : isRecent ? "recent" : hasDates ? "dates" : "ever"}
        onChange={(period) => {
          setWantsDates(period === "dates");
          narrow({ ...NO_PERIOD, ...STARTS[period] });
        }}
      />
      {isRecent && (
        <div className="grid grid-cols-2 items-center gap-2">
          {/* Null keeps an emptied box from meaning "at any time". */}
          <NumberInput
            label="Days"
            value={filter.withinDays ?? undefined}
            onChange={(days) => narrow({ withinDays: days ?? null })}
          />
          days
        </div>
      )}
      {hasDates && (
        <div className="grid grid-cols-2 gap-1.5">
          {date("from", "From")}
          {date("to", "Before")}
        </div>
      )}
      <div className="grid grid-cols-2 items-start gap-1.5">
        <ProductPicker label="Products" none="Any product" {...list("skus")} />
        <CategoryPicker label="Categories" none="Any category" {...list("categories")} />
      </div>
    </>
  );
}

export const purchasesKind: ConditionKind = {
  label: "What they have bought",
  icon: ShoppingBag,
  matches: (part) => "orders" in part,
  blank: { orders: {}, measure: "count", op: "gte", value: 1 },
  unfinished: "Fill in each number. Days must be more than 0.",
  Editor,
};
