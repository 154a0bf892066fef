import { useEffect, useState } from "react";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Notice } from "@/components/notice";
import { truncateText } from "@/flow/format-text";
import { Question } from "./question";
import type { Uploaded } from "./upload-file";

const HEAD_BYTES = 200_000;

interface EncodingCardProps {
  file: File;
  question: NonNullable<Uploaded["encodingQuestion"]>;
  /** An answer that the file turned out not to fit. */
  tried?: string;
  onAnswer: (encoding: string) => void;
  onCancel: () => void;
}

/** The first values that are not plain ASCII, as they read in this encoding. */
function sampleOf(head: ArrayBuffer | undefined, encoding: string): string {
  if (!head) return "";
  const cells = new TextDecoder(encoding).decode(head).split(/[,;"\t\r\n]/);
  return truncateText([...new Set(cells.filter((cell) => /[^ -~]/.test(cell)))].slice(0, 4).join(" · "), 50);
}

export function EncodingCard({ file, question: { text, choices }, tried, onAnswer, onCancel }: EncodingCardProps) {
  const [head, setHead] = useState<ArrayBuffer>();
  const [answer, setAnswer] = useState<string>();
  useEffect(() => {
    if (!file.name.endsWith(".gz"))
      file
        .slice(0, HEAD_BYTES)
        .arrayBuffer()
        .then(setHead, () => undefined);
  }, [file]);
  const shown = choices
    .map(({ value, label }) => ({ value, label, sample: sampleOf(head, value) }))
    .filter(({ value, sample }) => value !== tried && !/[\u0080-\u009f\ufffd]/.test(sample))
    .map(({ value, label, sample }) => ({ value, label: sample ? `${label}: ${sample}` : `${label} (${value})` }));
  return (
    <Card title={`How should “${file.name}” be read?`}>
      <div className="grid gap-4 p-4">
        {tried && (
          <Notice tone="rose" role="alert">
            Part of the file is not {tried}. Choose another encoding, or save the file as “CSV UTF-8”.
          </Notice>
        )}
        <Question question={{ text, choices: shown }} answer={answer} onAnswer={setAnswer} />
        <div className="flex gap-2">
          <Button variant="primary" disabled={!answer} onClick={() => answer && onAnswer(answer)}>
            Continue
          </Button>
          <Button onClick={onCancel}>Choose another file</Button>
        </div>
      </div>
    </Card>
  );
}
