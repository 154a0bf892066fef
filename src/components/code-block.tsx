import { CopyButton } from "./copy-button";

export function CodeBlock({ text, what }: { text: string; what: string }) {
  return (
    <div className="bg-page flex flex-wrap items-start justify-end gap-2 rounded-xl border p-3 sm:flex-nowrap">
      <pre className="min-w-0 flex-auto p-1 font-mono text-sm leading-6 wrap-anywhere whitespace-pre-wrap">{text}</pre>
      <CopyButton text={text} what={what} />
    </div>
  );
}
