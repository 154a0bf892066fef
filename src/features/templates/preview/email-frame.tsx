import type { ComponentProps } from "react";

const HEAD = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src https: http: data:; style-src 'unsafe-inline'"><base target="_blank"><style>body{overflow-wrap:break-word}</style>`;

/** No scripts, no forms and no access to this origin; and no styles of ours, so it looks as it will in an inbox. */
export function EmailFrame({ html, ...rest }: ComponentProps<"iframe"> & { html: string }) {
  return (
    <iframe
      title="Email content"
      sandbox="allow-popups allow-popups-to-escape-sandbox"
      referrerPolicy="no-referrer"
      srcDoc={HEAD + html}
      {...rest}
    />
  );
}
