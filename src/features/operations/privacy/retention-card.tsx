import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Dialog, DialogActions } from "@/components/dialog";
import { Facts } from "@/components/facts";
import { Field, Input } from "@/components/field";
import { formatNumber } from "@/components/format";
import { Switch } from "@/components/switch";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { SaveBar } from "@/features/platform/save-bar";
import { useTenant } from "@/features/platform/tenant-context";
import { isSameValue } from "@/flow/diff";

type Retention = Outputs["privacy"]["retention"];

const DEFAULT_DAYS = 365;
const PERIODS = [
  {
    key: "eventDays",
    what: "events",
    least: 1,
    help: "With refused import rows. Rules and goals count only the events that are kept. Orders stay.",
  },
  {
    key: "stepDays",
    what: "steps",
    least: 1,
    help: "Of runs that have ended. The run stays, and the counts on a flow’s steps go down.",
  },
  {
    key: "messageBodyDays",
    what: "message bodies",
    least: 1,
    help: "The recipient, subject, opens and clicks stay, so reports do not change.",
  },
  {
    key: "runDays",
    what: "runs and their messages",
    least: 30,
    help: "A short record of each stays, so reports, rules and unsubscribe links keep working. A run whose click led to an order is kept.",
  },
] as const;

export function RetentionCard({ saved }: { saved: Retention }) {
  const trpc = useTRPC();
  const canEdit = useTenant().atLeast("owner");
  const [draft, setDraft] = useState(saved);
  const preview = useMutation(trpc.privacy.previewRetention.mutationOptions());
  const save = useMutation(trpc.privacy.setRetention.mutationOptions());
  const isChanged = !isSameValue(draft, saved);

  function review(event: FormEvent) {
    event.preventDefault();
    preview.mutate(draft);
  }

  function onSuccess() {
    toast.success("Retention saved.");
    preview.reset();
  }

  return (
    <Card
      title="Retention"
      description="Old data is removed once a day. What an unfinished run or an unsent message needs is kept."
    >
      <form onSubmit={review}>
        <fieldset
          disabled={!canEdit || preview.isPending}
          aria-label="Retention"
          className="grid max-w-2xl min-w-0 gap-5 p-4"
        >
          {PERIODS.map(({ key, what, least, help }) => {
            const days = draft[key];
            const set = (value: number | null) => setDraft({ ...draft, [key]: value });
            return (
              <div key={key} className="grid gap-2">
                <Field inline label={`Remove old ${what}`} help={help}>
                  {(control) => (
                    <Switch
                      {...control}
                      checked={days !== null}
                      onCheckedChange={(on) => set(on ? (saved[key] ?? DEFAULT_DAYS) : null)}
                    />
                  )}
                </Field>
                {days !== null && (
                  <div className="flex items-center gap-2">
                    After
                    <span className="w-24">
                      <Input
                        aria-label={`Days to keep ${what}`}
                        type="number"
                        required
                        min={least}
                        max={3_650}
                        value={Number.isNaN(days) ? "" : days}
                        onChange={({ target }) => set(target.valueAsNumber)}
                      />
                    </span>
                    {days === 1 ? "day" : "days"}
                  </div>
                )}
              </div>
            );
          })}
          <ErrorNotice error={preview.error} />
        </fieldset>
        <SaveBar needs="owner" busy={preview.isPending} label="Review and save" isChanged={isChanged} />
      </form>
      {preview.data && (
        <Dialog
          title="Save these periods?"
          description="This much is removed straight away, and cannot be brought back."
          onClose={preview.reset}
        >
          <Facts
            facts={[
              ["Events", formatNumber(preview.data.events)],
              ["Refused import rows", formatNumber(preview.data.importRows)],
              ["Steps", formatNumber(preview.data.steps)],
              ["Message bodies", formatNumber(preview.data.messageBodies)],
              ["Runs", formatNumber(preview.data.runs)],
              ["Messages", formatNumber(preview.data.messages)],
            ]}
          />
          <ErrorNotice error={save.error} />
          <DialogActions>
            <Button onClick={preview.reset}>Go back</Button>
            <Button
              variant={Object.values(preview.data).some(Boolean) ? "danger" : "primary"}
              busy={save.isPending}
              onClick={() => save.mutate(draft, { onSuccess })}
            >
              Save periods
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </Card>
  );
}
