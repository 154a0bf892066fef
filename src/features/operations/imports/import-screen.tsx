"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { StatusBadge } from "@/components/badge";
import { Page } from "@/components/page";
import { Time } from "@/components/time";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { LoadedPage } from "@/features/platform/api/loaded";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { pluralise } from "@/flow/format-text";
import { formatSize, type Import, IMPORT_KINDS, IMPORT_STATUSES } from "./import";
import { ImportDraft } from "./import-draft";
import { ImportOutcome } from "./import-outcome";

function CancelButton({ id, kind, status, imported }: Import) {
  const router = useRouter();
  const { href } = useTenant();
  const cancel = useMutation(useTRPC().imports.cancel.mutationOptions());
  const isDraft = status === "draft";
  const label = isDraft ? "Discard file" : "Stop import";
  return (
    <ConfirmButton
      danger
      question={isDraft ? "Discard this file?" : "Stop this import?"}
      consequence={
        isDraft
          ? "Nothing has been imported from it."
          : `What is imported stays: ${pluralise(imported, "row")} so far. Importing the file again adds the rest.`
      }
      confirmLabel={label}
      action={async () => {
        await cancel.mutateAsync({ id });
        if (isDraft) router.push(href(`/imports?kind=${kind}`));
        return isDraft ? "The file is discarded." : "The import is stopped.";
      }}
    >
      {label}
    </ConfirmButton>
  );
}

export function ImportScreen({ id }: { id: string }) {
  const { href, atLeast } = useTenant();
  const query = useQuery(
    useTRPC().imports.get.queryOptions(
      { id },
      { refetchInterval: ({ state }) => state.data?.status === "running" && REFRESH.moving },
    ),
  );
  const back = { href: href("/imports"), label: "Imports" };
  return (
    <LoadedPage title="Import" back={back} query={query}>
      {(job) => (
        <Page
          title={job.fileName}
          badge={<StatusBadge {...IMPORT_STATUSES[job.status]} />}
          description={
            <>
              {IMPORT_KINDS[job.kind].label} · {formatSize(job.size)} · uploaded <Time value={job.createdAt} />
            </>
          }
          back={back}
          actions={
            atLeast("marketer") && (job.status === "draft" || job.status === "running") && <CancelButton {...job} />
          }
        >
          {/* An import can start and come back with questions between two looks at it. */}
          {job.status === "draft" ? (
            <ImportDraft key={JSON.stringify(job.startedWith)} {...job} />
          ) : (
            <ImportOutcome {...job} />
          )}
        </Page>
      )}
    </LoadedPage>
  );
}
