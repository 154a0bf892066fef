import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { Button } from "@/components/button";
import { DialogActions } from "@/components/dialog";
import { Field, Input, Select } from "@/components/field";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { DateTimePicker } from "@/features/platform/pickers/date-time-picker";
import type { Coupon } from "./coupon";
import { fieldErrors } from "./field-errors";
import { keyOf, NameFields, type Naming } from "./name-fields";

type Kind = NonNullable<Coupon["offer"]>["kind"];

const KINDS: Record<Kind, string> = {
  percent: "A percentage off",
  amount: "An amount off",
  "free-shipping": "Free shipping",
};
const EXPIRIES = { days: "Some days after sending", date: "On a date", never: "Never" };

interface OfferFormProps {
  stores: Outputs["coupons"]["stores"]["items"];
  onSaved: (id: string) => void;
  onClose: () => void;
}

export function OfferForm({ stores, onSaved, onClose }: OfferFormProps) {
  const [naming, setNaming] = useState<Naming>({ name: "" });
  const [endsAt, setEndsAt] = useState<string>();
  const [form, setForm] = useState({
    storeId: stores[0]?.id ?? "",
    kind: "percent",
    value: "10",
    minimum: "",
    expiry: "days",
    validDays: "14",
  });
  const save = useMutation(useTRPC().coupons.save.mutationOptions({ onSuccess: ({ id }) => onSaved(id) }));
  const errors: Partial<Record<keyof typeof form | "key" | "endsAt", string>> & { other?: unknown } = fieldErrors(
    save.error,
    ["key", "storeId", "value", "minimum", "validDays", "endsAt"],
  );
  const currency = stores.find(({ id }) => id === form.storeId)?.currency;
  const bind = (name: keyof typeof form) => ({
    value: form[name],
    onChange: ({ target }: { target: { value: string } }) => setForm({ ...form, [name]: target.value }),
  });
  const select = (name: keyof typeof form, label: string, options: Record<string, string>) => (
    <Field label={label} error={errors[name]}>
      {(control) => (
        <Select {...control} {...bind(name)}>
          {Object.entries(options).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
  const number = (name: keyof typeof form, label: string, help?: string) => (
    <Field label={label} help={help} error={errors[name]}>
      {(control) => <Input {...control} {...bind(name)} type="number" step="any" required={name !== "minimum"} />}
    </Field>
  );

  function submit(event: FormEvent) {
    event.preventDefault();
    const offer = {
      kind: form.kind as Kind,
      value: form.kind === "free-shipping" ? undefined : Number(form.value),
      minimum: Number(form.minimum) || undefined,
      validDays: form.expiry === "days" ? Number(form.validDays) : undefined,
      endsAt: form.expiry === "date" ? (endsAt ?? "") : undefined,
    };
    save.mutate({ key: keyOf(naming), name: naming.name, storeId: form.storeId, offer });
  }

  return (
    <form onSubmit={submit} className="grid gap-4">
      <NameFields value={naming} onChange={setNaming} keyError={errors.key} />
      {select("storeId", "Store", Object.fromEntries(stores.map(({ id, name }) => [id, name])))}
      <div className="grid items-start gap-4 sm:grid-cols-2">
        {select("kind", "Discount", KINDS)}
        {form.kind !== "free-shipping" &&
          number("value", form.kind === "percent" ? "Percent" : `Amount in ${currency}`)}
      </div>
      {number("minimum", `Minimum order in ${currency}`, "Optional.")}
      <div className="grid items-start gap-4 sm:grid-cols-2">
        {select("expiry", "Codes expire", EXPIRIES)}
        {form.expiry === "days" && number("validDays", "Days", "A code may work for up to two days more.")}
        {form.expiry === "date" && (
          <DateTimePicker label="Ends" error={errors.endsAt} value={endsAt} onChange={setEndsAt} />
        )}
      </div>
      <ErrorNotice error={errors.other} />
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" variant="primary" busy={save.isPending}>
          Create offer
        </Button>
      </DialogActions>
    </form>
  );
}
