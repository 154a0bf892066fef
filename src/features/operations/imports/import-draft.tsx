import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Notice } from "@/components/notice";
import { ErrorState, LoadingState } from "@/components/states";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { errorMessage } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import { ColumnsCard } from "./columns-card";
import { ContactOptions } from "./contact-options";
import { type Import, IMPORT_KINDS, type ImportOptions, type Preview } from "./import";
import { PreviewCard } from "./preview-card";
import { Question } from "./question";

export function ImportDraft({ id, kind, startedWith }: Import) {
  const { imports } = useTRPC();
  const [options, setOptions] = useState<ImportOptions>({ ...startedWith, onQuestion: "wait" });
  const start = useMutation(imports.start.mutationOptions());
  const isStarting = start.isPending || start.isSuccess;
  const query = useQuery(
    imports.preview.queryOptions({ id, options }, { placeholderData: keepPreviousData, enabled: !isStarting }),
  );
  const change = (edits: ImportOptions) => setOptions({ ...options, ...edits });
  const preview = query.data;
  if (!preview) {
    return (
      <Card>
        {query.error ? (
          <ErrorState message={errorMessage(query.error)} onRetry={() => query.refetch()} />
        ) : (
          <LoadingState />
        )}
      </Card>
    );
  }

  const { questions, problem, columns } = preview;
  const answerTo = (question: Preview["questions"][number]) =>
    question.option === "answers" ? options.answers?.[question.key] : options[question.option];
  const isAsking = !questions.every(answerTo);
  return (
    <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[minmax(0,1fr)_20rem]">
      <div className="grid grid-cols-1 gap-5">
        <ColumnsCard
          preview={preview}
          chosen={options.columns ?? columns.map(({ target }) => target)}
          onChange={(chosen) => change({ columns: chosen })}
        />
        <PreviewCard read={preview.read} />
      </div>
      <Card
        title={isAsking ? "Before it can start" : "Start the import"}
        className={questions.length < 2 ? "lg:sticky lg:top-6" : undefined}
      >
        <div className="grid grid-cols-1 gap-4 p-4">
          {startedWith && isAsking && (
            <Notice tone="amber" role="status">
              Nothing has been imported yet. Rows further down the file need an answer too.
            </Notice>
          )}
          {questions.map((question) => (
            <Question
              key={question.text}
              question={question}
              answer={answerTo(question)}
              onAnswer={(answer) =>
                change(
                  question.option === "answers"
                    ? { answers: { ...options.answers, [question.key]: answer } }
                    : { [question.option]: answer },
                )
              }
            />
          ))}
          {kind === "contacts" && <ContactOptions options={options} onChange={change} />}
          {problem && !isAsking && !query.isPlaceholderData && (
            <Notice tone="rose" role="alert">
              {problem}
            </Notice>
          )}
          <ErrorNotice error={start.error} />
          <Button
            variant="primary"
            disabled={isAsking || !!problem || query.isPlaceholderData}
            busy={isStarting}
            onClick={() => start.mutate({ id, options })}
          >
            Import {IMPORT_KINDS[kind].noun}s
          </Button>
          <p className="text-muted text-sm">
            It starts no flow and sends nothing. Rows that cannot be read are set aside for you to download.
          </p>
        </div>
      </Card>
    </div>
  );
}
