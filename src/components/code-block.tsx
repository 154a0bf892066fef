import { CopyButton } from "./copy-button";

export function CodeBlock({ text, what }: { text: string; what: string }) {
  return (
    <div className="bg-page flex flex-col items-end gap-3 rounded-xl border p-3 sm:flex-row sm:items-start">
      <pre className="w-full min-w-0 flex-1 p-1 font-mono text-sm leading-6 wrap-anywhere whitespace-pre-wrap">
        {text}
      </pre>
      <CopyButton text={text} what={what} />
    </div>
  );
}
