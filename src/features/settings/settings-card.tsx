import { useMutation } from "@tanstack/react-query";
import type { FormEvent, ReactNode } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Failure } from "@/features/api/failure";
import { type Inputs, type Outputs, useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { isSameValue } from "@/flow/diff";
import { readKey } from "@/flow/json";

export type Messaging = Outputs["messaging"]["get"];

interface SettingsCardProps {
  title: string;
  description: string;
  saved: Messaging;
  /** The sections as the form has them now. */
  draft: Inputs["messaging"]["update"];
  children: ReactNode;
}

/** A form for some sections of the messaging settings. Only a manager can change it. */
export function SettingsCard({ title, description, saved, draft, children }: SettingsCardProps) {
  const canEdit = useTenant().atLeast("manager");
  const save = useMutation(useTRPC().messaging.update.mutationOptions());
  const isChanged = Object.entries(draft).some(([key, value]) => !isSameValue(value, readKey(saved, key)));

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate(draft, { onSuccess: () => toast.success(`${title} saved.`) });
  }

  return (
    <Card title={title} description={description}>
      <form onSubmit={submit}>
        <fieldset disabled={!canEdit} aria-label={title} className="grid max-w-2xl min-w-0 gap-4 p-4">
          {children}
          <Failure error={save.error} />
        </fieldset>
        <div className="flex flex-row-reverse items-center justify-end gap-3 border-t px-4 py-2.5">
          <p className="text-muted text-sm">{canEdit ? isChanged && "Not saved yet" : "A manager can change this."}</p>
          {canEdit && (
            <Button
              type="submit"
              size="sm"
              variant={isChanged ? "primary" : "secondary"}
              disabled={!isChanged}
              busy={save.isPending}
              aria-label={`Save ${title.toLowerCase()}`}
            >
              Save
            </Button>
          )}
        </div>
      </form>
    </Card>
  );
}
