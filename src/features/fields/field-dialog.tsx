import { useMutation } from "@tanstack/react-query";
import { useState, type FormEvent } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Dialog, DialogActions } from "@/components/dialog";
import { Field, Input, Select } from "@/components/field";
import { errorMessage } from "@/features/api/errors";
import { Failure } from "@/features/api/failure";
import { type Outputs, useTRPC } from "@/features/api/trpc";
import { counted } from "@/flow/words";
import { type CustomField, FIELD_TYPES, type FieldType } from "./custom-field";

const toKey = (label: string) =>
  label
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("_") ?? "";

function announce({ label, converted, unconverted }: Outputs["fields"]["create"]) {
  const done = `${label} is ready${converted > 0 ? `, with ${counted(converted, "value")} converted` : ""}.`;
  if (unconverted === 0) toast.success(done);
  else
    toast.warning(`${done} ${counted(unconverted, "value")} did not fit and stayed unchanged.`, { duration: 15_000 });
}

/** Creates a field, or renames the one given. */
export function FieldDialog({ field, onClose }: { field?: CustomField; onClose: () => void }) {
  const trpc = useTRPC();
  const [label, setLabel] = useState(field?.label ?? "");
  const [typedKey, setKey] = useState<string>();
  const [type, setType] = useState<FieldType>("text");
  const create = useMutation(trpc.fields.create.mutationOptions({ onSuccess: announce }));
  const rename = useMutation(trpc.fields.rename.mutationOptions());
  const key = typedKey ?? toKey(label);

  function submit(event: FormEvent) {
    event.preventDefault();
    if (field) rename.mutate({ id: field.id, label }, { onSuccess: onClose });
    else create.mutate({ key, label, type }, { onSuccess: onClose });
  }

  return (
    <Dialog
      title={field ? "Rename field" : "New field"}
      description={
        field
          ? "Its key stays the same, so segments, emails and your shop go on working."
          : "Values that contacts already have under this key are converted. Those that do not fit stay as they are."
      }
      onClose={onClose}
    >
      <form onSubmit={submit} className="grid gap-4">
        <Field label="Name">
          {(control) => (
            <Input
              {...control}
              required
              pattern=".*\S.*"
              maxLength={100}
              value={label}
              onChange={({ target }) => setLabel(target.value)}
            />
          )}
        </Field>
        {!field && (
          <>
            <Field
              label="Key"
              help="What your shop and your files call it. It cannot be changed later."
              error={create.error ? errorMessage(create.error) : undefined}
            >
              {(control) => (
                <Input
                  {...control}
                  required
                  maxLength={100}
                  value={key}
                  onChange={({ target }) => setKey(target.value)}
                />
              )}
            </Field>
            <Field label="Type">
              {(control) => (
                <Select {...control} value={type} onChange={({ target }) => setType(target.value as FieldType)}>
                  {Object.entries(FIELD_TYPES).map(([value, words]) => (
                    <option key={value} value={value}>
                      {words}
                    </option>
                  ))}
                </Select>
              )}
            </Field>
          </>
        )}
        <Failure error={rename.error} />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" busy={create.isPending || rename.isPending}>
            {field ? "Rename" : "Create field"}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
