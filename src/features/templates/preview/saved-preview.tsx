import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/features/api/trpc";
import { PreviewPane } from "./preview-pane";
import { SampleChoice, useSample } from "./sample-choice";

const STEADY = { placeholderData: keepPreviousData };
/** Every design asks whether there is a logo, which is no news to a reviewer. */
const CONDITION = /\{%-?\s*(if(?! tenant\.brand\.logoUrl %\})|unless|case|liquid)\b/;

/** One version of a template: the latest, unless `number` names another. */
export function SavedPreview({ id, number }: { id: string; number?: number }) {
  const choice = useSample();
  const query = useQuery(useTRPC().templates.preview.queryOptions({ id, number, sample: choice.sample }, STEADY));
  return (
    <PreviewPane query={query}>
      <SampleChoice {...choice} />
    </PreviewPane>
  );
}

export function SubmittedPreview({ approvalId: id }: { approvalId: string }) {
  const choice = useSample();
  const query = useQuery(useTRPC().templates.previewSubmitted.queryOptions({ id, sample: choice.sample }, STEADY));
  return (
    <PreviewPane query={query}>
      <SampleChoice {...choice} />
      {CONDITION.test(query.data?.source.body ?? "") && (
        <p className="text-muted px-1 text-sm">Some parts show only under a condition. Source shows them all.</p>
      )}
    </PreviewPane>
  );
}
