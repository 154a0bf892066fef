import { useMutation, useQuery } from "@tanstack/react-query";
import { type FormEvent, useMemo, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Dialog, DialogActions } from "@/components/dialog";
import { Field, Textarea } from "@/components/field";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { useTRPC } from "@/features/platform/api/trpc";
import { pluralise } from "@/flow/format-text";
import type { Coupon } from "./coupon";
import { fieldErrors } from "./field-errors";
import { keyOf, NameFields, type Naming } from "./name-fields";
import { readCodes } from "./read-codes";

const MAX_FILE_BYTES = 4_000_000;

interface PoolDialogProps {
  /** The pool to top up. Without one, it makes a new pool. */
  pool?: Coupon;
  onSaved: (id: string) => void;
  onClose: () => void;
}

export function PoolDialog({ pool, onSaved, onClose }: PoolDialogProps) {
  const trpc = useTRPC();
  const [naming, setNaming] = useState<Naming>(pool ?? { name: "" });
  const [text, setText] = useState("");
  const [fileProblem, setFileProblem] = useState<string>();
  const { codes, problem } = useMemo(() => readCodes(text), [text]);
  const others = useQuery(trpc.coupons.list.queryOptions({ limit: 1_000 }, { enabled: !pool })).data?.items;
  // The API would add the codes to that pool, whatever they are good for.
  const owner = pool ? undefined : others?.find(({ key }) => key === keyOf(naming));
  const save = useMutation(
    trpc.coupons.save.mutationOptions({
      onSuccess({ id, added, repeated }) {
        const left = repeated > 0 ? ` Left out ${pluralise(repeated, "repeat")}.` : "";
        toast.success(`Added ${pluralise(added, "code")}.${left}`);
        onSaved(id);
      },
    }),
  );
  const errors = fieldErrors(save.error, ["key", "codes"]);
  const isTaken = !!owner && save.isIdle;

  async function readFile(file: File | undefined) {
    const isTooLarge = !!file && file.size > MAX_FILE_BYTES;
    setFileProblem(isTooLarge ? "A file can be 4 MB at most. Split it, and add the rest afterwards." : undefined);
    if (file && !isTooLarge) setText(await file.text());
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    if (!problem && !isTaken) save.mutate({ key: keyOf(naming), name: naming.name, codes });
  }

  return (
    <Dialog
      title={pool ? `Add codes to “${pool.name}”` : "Upload codes"}
      description="Make single-use codes in your shop first. Each goes to one person, and repeats are left out."
      onClose={onClose}
    >
      <form onSubmit={submit} className="grid gap-4">
        {!pool && (
          <NameFields
            value={naming}
            onChange={setNaming}
            keyError={isTaken ? `“${owner.name}” has this key.` : errors.key}
          />
        )}
        <Field
          label="Codes"
          help={codes.length > 0 ? `Found ${pluralise(codes.length, "code")}.` : "Paste them, one a line."}
          error={problem ?? errors.codes}
        >
          {(control) => (
            <Textarea
              {...control}
              required
              rows={6}
              spellCheck={false}
              className="font-mono"
              value={text}
              onChange={({ target }) => setText(target.value)}
            />
          )}
        </Field>
        <Field
          label="Or choose a file"
          help="A text file, or a CSV file with a column headed “Code”."
          error={fileProblem}
        >
          {(control) => (
            <input
              {...control}
              type="file"
              accept=".csv,.tsv,.txt"
              className="file:bg-subtle file:text-ink text-muted w-full min-w-0 text-sm file:mr-3 file:h-8 file:rounded-lg file:px-3 file:font-medium"
              onChange={({ target }) => readFile(target.files?.[0])}
            />
          )}
        </Field>
        <ErrorNotice error={errors.other} />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={save.isPending}>
            {pool ? "Add codes" : "Create coupon"}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
