import { useMutation } from "@tanstack/react-query";
import { UserPlus } from "lucide-react";
import { type FormEvent, useState } from "react";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Dialog, DialogActions } from "@/components/dialog";
import { Field, Input, Select } from "@/components/field";
import { formatNumber } from "@/components/format";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { errorData } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { nameOf, type ProductDetail } from "./product";

function AddPersonDialog({ product, onClose }: { product: ProductDetail; onClose: () => void }) {
  const variants = product.variants.filter(({ removed }) => !removed);
  const [sku, setSku] = useState(variants.find(({ inStock }) => !inStock)?.sku ?? product.sku);
  const [email, setEmail] = useState("");
  const join = useMutation(useTRPC().products.joinWaitingList.mutationOptions({ onSuccess: onClose }));
  const badEmail = errorData(join.error)?.issues?.some(({ path }) => path?.[0] === "email");
  const { inStock } = variants.find((variant) => variant.sku === sku) ?? product;

  function submit(event: FormEvent) {
    event.preventDefault();
    join.mutate({ sku, email });
  }

  return (
    <Dialog
      title="Add to the waiting list"
      description={
        inStock
          ? "It is in stock now, so they are told only after it has sold out and come back."
          : "Add only someone who asked to be told when it is back."
      }
      onClose={onClose}
    >
      <form onSubmit={submit} className="grid gap-4">
        <Field
          label="Email address"
          error={badEmail ? "Enter a whole email address, such as name@example.com." : undefined}
        >
          {(control) => (
            <Input
              {...control}
              type="email"
              required
              autoComplete="off"
              value={email}
              onChange={({ target }) => setEmail(target.value)}
            />
          )}
        </Field>
        {variants.length > 0 && (
          <Field label="Variant">
            {(control) => (
              <Select {...control} value={sku} onChange={({ target }) => setSku(target.value)}>
                <option value={product.sku}>Any variant</option>
                {variants.map((variant) => (
                  <option key={variant.id} value={variant.sku}>
                    {nameOf(variant)}
                  </option>
                ))}
              </Select>
            )}
          </Field>
        )}
        {!badEmail && <ErrorNotice error={join.error} />}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={join.isPending}>
            Add to the list
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

export function WaitingCard({ product }: { product: ProductDetail }) {
  const { atLeast } = useTenant();
  const [isAdding, setAdding] = useState(false);
  const { waiting } = product;
  const add = (
    <Button size="sm" icon={UserPlus} onClick={() => setAdding(true)}>
      Add a person
    </Button>
  );
  return (
    <Card title="Waiting list" action={atLeast("marketer") && add}>
      <div className="p-4">
        <p role="status" className="font-medium">
          {waiting === 0
            ? "Nobody is waiting"
            : waiting === 1
              ? "1 person is waiting"
              : `${formatNumber(waiting)} people are waiting`}
        </p>
        <p className="text-muted mt-0.5 text-sm">A live flow that starts on “Back in stock” tells each of them once.</p>
      </div>
      {isAdding && <AddPersonDialog product={product} onClose={() => setAdding(false)} />}
    </Card>
  );
}
