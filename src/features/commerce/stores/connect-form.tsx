import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type FormEvent, type ReactNode, useState } from "react";
import { Button } from "@/components/button";
import { DialogActions } from "@/components/dialog";
import { Field, Input } from "@/components/field";
import { Notice } from "@/components/notice";
import { errorData, errorMessage } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import type { Store, StoreForm } from "./store";

interface ConnectFormProps {
  type: Store["type"];
  form: StoreForm;
  /** The store that is to get an API, or new credentials. */
  store?: Store;
  onConnected: () => void;
  /** Another way on, beside the form's own button. */
  children: ReactNode;
}

export function ConnectForm({ type, form, store, onConnected, children }: ConnectFormProps) {
  const router = useRouter();
  const { href } = useTenant();
  const [address, setAddress] = useState(store?.link?.address ?? "");
  const [credentials, setCredentials] = useState<Record<string, string>>({});
  const [pastes, setPastes] = useState(!form.hasApprovalPage);
  const connect = useMutation(
    useTRPC().stores.connect.mutationOptions({
      gcTime: 0,
      onSuccess({ id, approvalUrl }) {
        if (approvalUrl) return location.assign(approvalUrl);
        router.push(href(`/stores/${id}`));
        onConnected();
      },
    }),
  );
  const [issue] = errorData(connect.error)?.issues ?? [];
  const fields = ["address", ...(pastes ? form.credentialFields.map(({ key }) => `credentials.${key}`) : [])];
  const errorAt = (path: string) => (issue?.path?.join(".") === path ? issue.message : undefined);

  function submit(event: FormEvent) {
    event.preventDefault();
    connect.mutate({ type, id: store?.id, address, credentials: pastes ? credentials : undefined });
  }

  return (
    <form onSubmit={submit} className="grid gap-4">
      <Field label={form.address.label} error={errorAt("address")}>
        {(control) => (
          <Input
            {...control}
            required
            autoFocus
            inputMode="url"
            autoCapitalize="none"
            placeholder={form.address.example}
            value={address}
            onChange={({ target }) => setAddress(target.value)}
          />
        )}
      </Field>
      {pastes ? (
        <>
          <ol className="bg-subtle text-muted grid list-decimal gap-1.5 rounded-xl py-3 pr-4 pl-8 text-sm wrap-anywhere">
            {form.steps.map((step) => (
              <li key={step}>{step}</li>
            ))}
          </ol>
          {form.credentialFields.map(({ key, label, isSecret }) => (
            <Field key={key} label={label} error={errorAt(`credentials.${key}`)}>
              {(control) => (
                <Input
                  {...control}
                  required
                  type={isSecret ? "password" : "text"}
                  autoComplete="off"
                  value={credentials[key] ?? ""}
                  onChange={({ target }) => setCredentials({ ...credentials, [key]: target.value })}
                />
              )}
            </Field>
          ))}
        </>
      ) : (
        <p className="text-muted text-sm">
          Your shop will ask you to sign in and approve Millrace.{" "}
          <button type="button" className="text-accent font-medium hover:underline" onClick={() => setPastes(true)}>
            Paste a key instead
          </button>
        </p>
      )}
      {connect.error && !fields.some(errorAt) && (
        <Notice tone="rose" role="alert">
          {errorMessage(connect.error)}
        </Notice>
      )}
      <DialogActions>
        {children}
        <Button type="submit" variant="primary" busy={connect.isPending}>
          {pastes ? "Connect" : "Continue to your shop"}
        </Button>
      </DialogActions>
    </form>
  );
}
