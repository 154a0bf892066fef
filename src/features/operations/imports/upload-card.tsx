import { useMutation } from "@tanstack/react-query";
import clsx from "clsx";
import { FileUp } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useRef, useState } from "react";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { FilterChips } from "@/components/filter-chips";
import { Notice } from "@/components/notice";
import { ProgressBar } from "@/components/progress-bar";
import { useTenant } from "@/features/platform/tenant-context";
import { useUrlChoice } from "@/features/platform/use-url-state";
import { EncodingCard } from "./encoding-card";
import { IMPORT_KINDS } from "./import";
import { MAX_MEGABYTES, uploadFile } from "./upload-file";

const KINDS = (["contacts", "orders"] as const).map((value) => ({ value, label: IMPORT_KINDS[value].label }));
const HINTS = {
  contacts: "One person a row. Exports from Mailchimp, Klaviyo, Brevo, HubSpot, Shopify and others are recognised.",
  orders: "One order, or one line of an order, a row. Exports from Shopify and WooCommerce are recognised.",
};

export function UploadCard() {
  const router = useRouter();
  const { href, tenant } = useTenant();
  const [kind = "contacts", setKind] = useUrlChoice("kind", IMPORT_KINDS);
  const [share, setShare] = useState(0);
  const [isOver, setOver] = useState(false);
  const sending = useRef<AbortController>(undefined);
  useEffect(() => () => sending.current?.abort(), []);
  const upload = useMutation({
    mutationFn({ file, encoding }: { file: File; encoding?: string }) {
      setShare(0);
      sending.current = new AbortController();
      return uploadFile({
        tenantId: tenant.id,
        kind,
        file,
        encoding,
        signal: sending.current.signal,
        onProgress: setShare,
      });
    },
    onSuccess: ({ id, encodingQuestion }) => encodingQuestion ?? router.push(href(`/imports/${id}`)),
  });
  const take = (files: FileList | null) => files?.[0] && upload.mutate({ file: files[0] });

  if (upload.data?.encodingQuestion) {
    const { file, encoding: tried } = upload.variables;
    return (
      <EncodingCard
        file={file}
        question={upload.data.encodingQuestion}
        tried={tried}
        onAnswer={(encoding) => upload.mutate({ file, encoding })}
        onCancel={upload.reset}
      />
    );
  }
  if (upload.isPending || upload.isSuccess) {
    return (
      <Card title="Import a file">
        <div className="grid gap-4 p-4">
          <ProgressBar label={`Uploading ${upload.variables.file.name}`} share={share} />
          <Button className="justify-self-start" disabled={upload.isSuccess} onClick={() => sending.current?.abort()}>
            Cancel upload
          </Button>
        </div>
      </Card>
    );
  }
  return (
    <Card
      title="Import a file"
      action={<FilterChips label="What the file holds" options={KINDS} value={kind} onChange={setKind} />}
    >
      <div className="grid gap-3 p-4">
        {upload.error && upload.error.name !== "AbortError" && (
          <Notice tone="rose" role="alert">
            {upload.error.message}
          </Notice>
        )}
        <label
          className={clsx(
            "has-focus-visible:outline-accent relative flex cursor-pointer flex-col items-center gap-1 rounded-xl border border-dashed px-6 py-10 text-center transition-colors has-focus-visible:outline-2",
            isOver ? "border-accent bg-accent-soft" : "border-line-strong hover:bg-page",
          )}
          onDragOver={(event) => {
            event.preventDefault();
            setOver(true);
          }}
          onDragLeave={() => setOver(false)}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            take(event.dataTransfer.files);
          }}
        >
          <span className="bg-accent-soft text-accent mb-2 grid size-10 place-items-center rounded-xl">
            <FileUp className="size-5" />
          </span>
          <span className="font-medium">
            <span className="text-accent">Choose a file</span> of {IMPORT_KINDS[kind].noun}s, or drop it here
          </span>
          <span className="text-muted max-w-md">{HINTS[kind]}</span>
          <span className="text-muted mt-2 text-sm">
            CSV, TSV or XLSX, up to {MAX_MEGABYTES} MB. You check it before anything is imported.
          </span>
          <input
            type="file"
            accept=".csv,.tsv,.txt,.xlsx,.gz"
            className="sr-only"
            onChange={({ target }) => {
              take(target.files);
              target.value = "";
            }}
          />
        </label>
      </div>
    </Card>
  );
}
