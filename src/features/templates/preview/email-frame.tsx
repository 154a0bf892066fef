import { useCallback, useRef, type ComponentProps } from "react";

const HEAD = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src https: http: data:; style-src 'unsafe-inline'"><base target="_blank"><style>body{overflow-wrap:break-word}</style>`;

interface EmailFrameProps extends ComponentProps<"iframe"> {
  html: string;
  /** Stays scrolled to the same place as the email changes. That needs our origin, so its links open nothing. */
  keepsPlace?: boolean;
}

/** No scripts and no forms; and no styles of ours, so it looks as it will in an inbox. */
export function EmailFrame({ html, keepsPlace, ...rest }: EmailFrameProps) {
  const place = useRef(0);
  const notePlace = useCallback(
    (frame: HTMLIFrameElement) => () => {
      if (frame.contentDocument?.URL === "about:srcdoc") place.current = frame.contentWindow?.scrollY ?? 0;
    },
    [],
  );
  return (
    <iframe
      // A frame that is given another email would add a page to the browser's history.
      key={html}
      ref={notePlace}
      title="Email content"
      sandbox={keepsPlace ? "allow-same-origin" : "allow-popups allow-popups-to-escape-sandbox"}
      referrerPolicy="no-referrer"
      srcDoc={HEAD + html}
      onLoad={({ currentTarget }) => currentTarget.contentDocument?.defaultView?.scrollTo(0, place.current)}
      {...rest}
    />
  );
}
