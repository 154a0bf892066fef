import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { Button } from "@/components/button";
import { DialogActions } from "@/components/dialog";
import { Field, Input, Select } from "@/components/field";
import { Notice } from "@/components/notice";
import { errorData, errorMessage } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { useOverview } from "@/features/platform/use-overview";
import { formatMoney } from "@/flow/money";

export function TestPurchaseForm({ onSent, onCancel }: { onSent: (eventId: string) => void; onCancel: () => void }) {
  const trpc = useTRPC();
  const { user } = useTenant();
  const staysInside = useOverview().data?.mail === "mailbox";
  const [search, setSearch] = useState<string>();
  const [chosenSku, setChosenSku] = useState<string>();
  const [email, setEmail] = useState("");
  const { data, isFetching } = useQuery(
    trpc.products.list.queryOptions(
      { limit: 50, search, level: "item", stock: "in" },
      { placeholderData: keepPreviousData },
    ),
  );
  const send = useMutation(
    trpc.events.sendTestPurchase.mutationOptions({ onSuccess: ({ eventId }) => onSent(eventId) }),
  );
  const products = data?.items ?? [];
  const sku = (products.find((product) => product.sku === chosenSku) ?? products[0])?.sku;
  const badEmail = errorData(send.error)?.issues?.some(({ path }) => path?.[0] === "email");
  const nothing = isFetching ? "Loading…" : search ? "No product matches" : "A sample product";

  function submit(event: FormEvent) {
    event.preventDefault();
    send.mutate({ sku, email: email.trim() || undefined });
  }

  return (
    <form onSubmit={submit} className="grid gap-4">
      {(data?.nextCursor || search !== undefined) && (
        <Field label="Find a product" help="The list shows the first 50 matches.">
          {(control) => (
            <Input
              {...control}
              type="search"
              maxLength={200}
              value={search ?? ""}
              onChange={(event) => setSearch(event.target.value)}
            />
          )}
        </Field>
      )}
      <Field label="Product">
        {(control) => (
          <Select {...control} value={sku ?? ""} onChange={(event) => setChosenSku(event.target.value)}>
            {products.length === 0 && <option value="">{nothing}</option>}
            {products.map((product) => (
              <option key={product.id} value={product.sku}>
                {product.name ?? product.sku} · {formatMoney(product.price, product.currency)}
              </option>
            ))}
          </Select>
        )}
      </Field>
      <Field
        label="Buyer’s email (optional)"
        help={
          staysInside
            ? "Leave it empty for a made-up customer. Emails stay in the mailbox."
            : `Emails will really be sent: to this address, or else to ${user.email}.`
        }
        error={badEmail ? "Enter a whole email address, such as name@example.com." : undefined}
      >
        {(control) => (
          <Input
            {...control}
            type="email"
            autoComplete="off"
            value={email}
            onChange={(event) => setEmail(event.target.value)}
          />
        )}
      </Field>
      {send.error && !badEmail && (
        <Notice tone="rose" role="alert">
          {errorMessage(send.error)}
        </Notice>
      )}
      <DialogActions>
        <Button onClick={onCancel}>Cancel</Button>
        <Button type="submit" variant="primary" busy={send.isPending} disabled={!!search && !sku}>
          Send purchase
        </Button>
      </DialogActions>
    </form>
  );
}
