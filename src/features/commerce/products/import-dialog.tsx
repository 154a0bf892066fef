import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { Button } from "@/components/button";
import { Dialog, DialogActions } from "@/components/dialog";
import { Field, Input, Select } from "@/components/field";
import { Notice } from "@/components/notice";
import { useTenant } from "@/features/platform/tenant-context";
import { ImportResult } from "./import-result";
import { type Encodings, MAX_MEGABYTES, uploadProducts } from "./upload-products";

const DECIMALS = [
  { value: "point", label: "Point: 1,234.50" },
  { value: "comma", label: "Comma: 1.234,50" },
];
const CURRENCIES = Intl.supportedValuesOf("currency").map((value) => ({ value, label: value }));

const withScheme = (address: string) => (address === "" || address.includes("://") ? address : `https://${address}`);

export function ImportDialog({ onClose }: { onClose: () => void }) {
  const { tenant } = useTenant();
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState({ shopUrl: "", currency: "", decimal: "", encoding: "" });
  const [encodings, setEncodings] = useState<Encodings>();
  const upload = useMutation({
    mutationFn: (chosen: File) =>
      uploadProducts(tenant.id, chosen, { ...options, shopUrl: withScheme(options.shopUrl.trim()) }),
    onSuccess: ({ encodingQuestion }) => encodingQuestion && setEncodings(encodingQuestion),
  });
  const { result, encodingQuestion } = upload.data ?? {};
  const badAddress = upload.error?.message.startsWith("shopUrl:");

  function submit(event: FormEvent) {
    event.preventDefault();
    if (file) upload.mutate(file);
  }

  const select = (key: keyof typeof options, label: string, choices: Encodings["choices"], error?: string) => (
    <Field label={label} error={error}>
      {(control) => (
        <Select
          {...control}
          value={options[key]}
          onChange={({ target }) => setOptions({ ...options, [key]: target.value })}
        >
          <option value="">As in the file</option>
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );

  return (
    <Dialog
      title="Import products"
      description="Products are added or updated by SKU. A lower price or new stock starts the live flows that watch for it."
      onClose={onClose}
    >
      {result && (
        <>
          <ImportResult {...result} />
          <DialogActions>
            <Button onClick={upload.reset}>Import again</Button>
            <Button variant="primary" autoFocus onClick={onClose}>
              Done
            </Button>
          </DialogActions>
        </>
      )}
      {/* Hidden and not removed, so that it keeps its file for another try. */}
      <form onSubmit={submit} hidden={!!result} className="grid gap-4">
        <Field
          label="File"
          help={`Shopify’s or WooCommerce’s product export, a Google Merchant feed, or a table with the columns sku, name and price. Up to ${MAX_MEGABYTES} MB.`}
        >
          {(control) => (
            <input
              {...control}
              type="file"
              accept=".csv,.tsv,.txt,.xlsx,.xml,.rss,.atom,.gz"
              className="file:border-field file:bg-surface file:text-ink text-muted w-full min-w-0 text-sm file:mr-3 file:h-9 file:rounded-lg file:border file:px-3 file:font-medium"
              onChange={({ target }) => {
                setFile(target.files?.[0]);
                upload.reset();
              }}
            />
          )}
        </Field>
        <Field
          label="Your shop’s address (optional)"
          help="Shopify’s and WooCommerce’s exports have no links. With this, each product gets one."
          error={badAddress ? "Enter an address such as https://shop.example.com, with no ? or # part." : undefined}
        >
          {(control) => (
            <Input
              {...control}
              inputMode="url"
              placeholder="https://shop.example.com"
              value={options.shopUrl}
              onChange={({ target }) => setOptions({ ...options, shopUrl: target.value })}
            />
          )}
        </Field>
        <div className="grid grid-cols-2 gap-3">
          {select("currency", "Currency", CURRENCIES)}
          {select("decimal", "Decimal separator", DECIMALS)}
        </div>
        {encodings && select("encoding", "Text encoding", encodings.choices, encodingQuestion?.text)}
        {upload.error && !badAddress && (
          <Notice tone="rose" role="alert">
            {upload.error.message}
          </Notice>
        )}
        {upload.isPending && <Notice role="status">Importing. A large file can take a minute.</Notice>}
        <DialogActions>
          <Button onClick={onClose}>{upload.isPending ? "Close" : "Cancel"}</Button>
          <Button type="submit" variant="primary" busy={upload.isPending} disabled={!file}>
            Import products
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
