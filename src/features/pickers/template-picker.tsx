import { useQuery } from "@tanstack/react-query";
import { Eye } from "lucide-react";
import { useState } from "react";
import { Badge } from "@/components/badge";
import { Button } from "@/components/button";
import { Dialog } from "@/components/dialog";
import { EmailPreview } from "@/components/email-preview";
import { Loaded } from "@/features/api/loaded";
import { useTRPC } from "@/features/api/trpc";
import { withPlaceholderNames } from "@/flow/words";
import { Picker, type PickerProps } from "./picker";

function TemplateBody({ id }: { id: string }) {
  const template = useQuery(useTRPC().templates.get.queryOptions({ id }));
  return (
    <div className="overflow-hidden rounded-xl border">
      <Loaded query={template}>
        {({ body, bodyType }) =>
          bodyType === "html" ? <EmailPreview html={body} /> : <EmailPreview text={withPlaceholderNames(body)} />
        }
      </Loaded>
    </div>
  );
}

export function TemplatePicker(props: PickerProps) {
  const [isPreviewing, setPreviewing] = useState(false);
  const { data, error, isFetching } = useQuery(useTRPC().templates.list.queryOptions({ limit: 1_000 }));
  const options = data?.items.map(({ id, name, subject }) => ({
    value: id,
    label: name,
    detail: withPlaceholderNames(subject),
  }));
  const chosen = data?.items.find(({ id }) => id === props.value);
  return (
    <div className="grid gap-2">
      <Picker
        {...props}
        otherwise={isFetching ? "Loading…" : "A missing template"}
        choices={{ options, error, empty: "There are no templates yet." }}
      />
      {chosen && (
        <div className="bg-page flex items-center gap-3 rounded-xl border p-3">
          <div className="min-w-0 flex-1 text-sm">
            <p className="text-muted">Subject</p>
            <p className="font-medium wrap-anywhere">{withPlaceholderNames(chosen.subject)}</p>
            {!chosen.approved && <Badge tone="amber">Latest version not approved</Badge>}
          </div>
          <Button size="sm" icon={Eye} onClick={() => setPreviewing(true)}>
            Preview
          </Button>
        </div>
      )}
      {chosen && isPreviewing && (
        <Dialog
          wide
          title={chosen.name}
          description="Each contact’s details are filled in when it is sent. A test shows it filled in."
          onClose={() => setPreviewing(false)}
        >
          <TemplateBody id={chosen.id} />
        </Dialog>
      )}
    </div>
  );
}
