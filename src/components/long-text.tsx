/** Someone's writing, as plain text at a width that is easy to read. */
export function LongText({ children }: { children: string | null }) {
  return <p className="max-w-[70ch] p-4 text-lg leading-7 wrap-anywhere whitespace-pre-wrap sm:p-6">{children}</p>;
}
