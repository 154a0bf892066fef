import { decodeHTMLAttribute } from "entities";
import { Tokenizer } from "htmlparser2";

interface FoundLink {
  /** The offsets of what follows the attribute's name, such as `="https://example.com"`. */
  start: number;
  end: number;
  /** The address as a browser reads it. */
  url: string;
}

/** Any of Outlook's VML shapes can be a link. On its fills and images, `href` is a file to load. */
const LINKING_TAG = /^(a|area|v:(?!fill$|imagedata$|stroke$)\w+)$/i;
const CONDITIONAL_COMMENT = /<!--(?=\s*\[if)/gi;

const ignore = (): void => undefined;

/** Every link that a reader can click, in order. That includes those that only Outlook shows. */
export function findLinks(html: string): FoundLink[] {
  const links: FoundLink[] = [];
  let isLinkingTag = false;
  let start: number | undefined;
  let written = "";
  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname: (from, to) => void (isLinkingTag = LINKING_TAG.test(html.slice(from, to))),
      onattribname(from, to) {
        start = isLinkingTag && /^(xlink:)?href$/i.test(html.slice(from, to)) ? to : undefined;
        written = "";
      },
      onattribdata: (from, to) => void (written += html.slice(from, to)),
      onattribend(_quote, end) {
        const url = decodeHTMLAttribute(written).replace(/[\t\n\r]/g, "");
        if (start !== undefined) links.push({ start, end, url: url.trim() });
      },
      onattribentity: ignore,
      oncdata: ignore,
      onclosetag: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
      onselfclosingtag: ignore,
      ontext: ignore,
      ontextentity: ignore,
    },
  );
  // Spaces in place of a conditional comment's opening make its content markup, at the same offsets.
  tokenizer.write(html.replace(CONDITIONAL_COMMENT, "    "));
  tokenizer.end();
  return links;
}
