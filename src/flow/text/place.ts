import { decodeHTMLAttribute } from "entities";
import { afterAddress, afterProse, encodeForPart, followsLink, type UrlPart } from "./url-parts";

/** Where in HTML the text has stopped. `plain` is not HTML, and a quote stands for an attribute's value inside it. */
type Markup = "plain" | "text" | "tag" | "equals" | '"' | "'" | "unquoted";

const ADDRESS_ATTRIBUTE = /^(\w+:)?(href|src|background|poster|action|formaction|cite)$/i;

/** Comments are read as text, since Outlook's hold tags. */
const ENDS = {
  text: /<[a-z]/gi,
  tag: />|(?<![^\s"'/=])([^\s"'/=>]+)\s*=/g,
  equals: /["']|(?=\S)/g,
  '"': /"/g,
  "'": /'/g,
  unquoted: /(?=[\s>])/g,
};

/**
 * Where the next value of a text will be written: in a URL or not, and in which part. There are few places and each is
 * one object, so a template's fixed text remembers where it leads from each, and is read only once.
 */
export class Place {
  private static readonly known = new Map<string, Place>();

  static readonly inText = Place.of("plain", false, "none");
  static readonly inHtml = Place.of("text", false, "none");
  static readonly inAddress = Place.of("plain", true, "start");

  private constructor(
    private readonly markup: Markup,
    /** True where only a URL can be, as in an `href`. Elsewhere a link is one word of the text. */
    private readonly isAddress: boolean,
    private readonly part: UrlPart,
  ) {}

  private static of(markup: Markup, isAddress: boolean, part: UrlPart): Place {
    const key = `${markup} ${isAddress} ${part}`;
    let place = Place.known.get(key);
    if (!place) Place.known.set(key, (place = new Place(markup, isAddress, part)));
    return place;
  }

  /** True where a value is a piece of a URL, and not all of one. */
  get isInsideUrl(): boolean {
    return this.part !== "none" && this.part !== "start" && this.part !== "opaque";
  }

  /** Running text at this point, taken for the start of a query. */
  get asQuery(): Place {
    return Place.of(this.markup, false, "name");
  }

  /** The place after text that is written as it stands, markup included. */
  afterSource(source: string): Place {
    let { markup, isAddress, part } = this;
    if (markup === "plain") return this.further(source);
    for (let at = 0; ;) {
      const end: RegExp = ENDS[markup];
      end.lastIndex = at;
      const found = end.exec(source);
      if (!found) {
        const place = Place.of(markup, isAddress, part);
        return markup === "tag" || markup === "equals" ? place : place.further(decodeHTMLAttribute(source.slice(at)));
      }
      at = end.lastIndex;
      if (markup === "equals") markup = found[0] === '"' || found[0] === "'" ? found[0] : "unquoted";
      else {
        isAddress = ADDRESS_ATTRIBUTE.test(found[1] ?? "");
        part = isAddress ? "start" : "none";
        markup = markup !== "tag" ? "tag" : found[1] ? "equals" : "text";
      }
    }
  }

  /** The place after a value that `encode` returned. Outside a URL, only a value that is one starts a link. */
  afterValue(value: string): Place {
    if (this.markup === "equals" && value) return Place.of("unquoted", this.isAddress, this.part).afterValue(value);
    if (this.part === "none" && (this.markup === "tag" || !/^https?:\/\/\S+$/i.test(value))) return this;
    return this.further(value);
  }

  /** `encodedBy` names the filter, such as `url_encode`, that has already encoded the value. */
  encode(value: string, encodedBy: string | undefined): string {
    if (!this.isAddress && followsLink(this.part, value)) return value;
    return encodeForPart(this.part, value, encodedBy);
  }

  private further(text: string): Place {
    const part = (this.isAddress ? afterAddress : afterProse)(this.part, text);
    return part === this.part ? this : Place.of(this.markup, this.isAddress, part);
  }
}

/** Text that is the same each time, such as what stands between two placeholders. */
export class FixedText {
  private readonly leadsTo = new Map<Place, Place>();

  constructor(readonly text: string) {}

  placeAfter(before: Place): Place {
    let after = this.leadsTo.get(before);
    if (!after) this.leadsTo.set(before, (after = before.afterSource(this.text)));
    return after;
  }
}
