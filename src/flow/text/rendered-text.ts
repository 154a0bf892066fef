import { type Emitter, toValue } from "liquidjs";
import type { Place } from "./place";

export const MAX_RENDERED_LENGTH = 1_000_000;

export function asText(value: unknown): string {
  if (typeof value === "string") return value;
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map(asText).join("");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** Collects what one rendering writes. */
export class RenderedText implements Emitter {
  buffer = "";
  /** `buffer` with a short id in place of each fixed part. With slots, equal paths mean equal buffers. */
  path = "";

  constructor(public place: Place) {}

  write(value: unknown): void {
    const text = asText(toValue(value));
    this.place = this.place.afterSource(text);
    this.append(text, text);
  }

  append(text: string, id: string): void {
    // A result this long will be refused, so a runaway loop need not fill the heap until its time is up.
    if (!text || this.buffer.length > MAX_RENDERED_LENGTH) return;
    this.buffer += text;
    this.path += id;
  }
}
