import { withAsciiDomain } from "@/flow/email-address";
import type { EmailLayout } from "@/flow/text/email-layout";
import { escapeHtml } from "@/flow/text/escape-html";
import { type OutgoingMessage, splitHeaders } from "./provider";

type Piece = Buffer | string;

const inQuotes = (text: string): string => JSON.stringify(text).slice(1, -1);

/** A layout's fixed text as JSON, encoded once: the bytes before the first slot, then those after each. */
const encoded = new WeakMap<EmailLayout, Record<"html" | "text", Buffer[]>>();

function encode(layout: EmailLayout): Record<"html" | "text", Buffer[]> {
  const bytesOf = ({ start, rest }: EmailLayout["parts"]["html"]): Buffer[] =>
    [start, ...rest.map(({ after }) => after)].map((text) => Buffer.from(inQuotes(text)));
  const bytes = { html: bytesOf(layout.parts.html), text: bytesOf(layout.parts.text) };
  encoded.set(layout, bytes);
  return bytes;
}

function addBody(pieces: Piece[], message: OutgoingMessage, part: "html" | "text"): void {
  if (!message.laidOut) return void pieces.push(inQuotes(message[part] ?? ""));
  const { layout, values } = message.laidOut;
  const fixed = (encoded.get(layout) ?? encode(layout))[part];
  pieces.push(fixed[0] ?? "");
  layout.parts[part].rest.forEach(({ slot }, index) => {
    const value = values[slot] ?? "";
    pieces.push(inQuotes(part === "html" ? escapeHtml(value) : value), fixed[index + 1] ?? "");
  });
}

function concat(pieces: Piece[]): Buffer<ArrayBuffer> {
  // A UTF-16 unit takes three bytes at most.
  const buffer = Buffer.allocUnsafe(
    pieces.reduce((sum, piece) => sum + piece.length * (typeof piece === "string" ? 3 : 1), 0),
  );
  let length = 0;
  for (const piece of pieces)
    if (typeof piece === "string") length += buffer.write(piece, length);
    else {
      buffer.set(piece, length);
      length += piece.length;
    }
  return buffer.subarray(0, length);
}

/**
 * The body of a batch request. It is byte for byte what Resend's SDK would send, but most of it is copied from layouts
 * that were encoded once. The order of the keys must never change, since a retry has to repeat its first attempt.
 */
export function encodeBatch(from: string, messages: OutgoingMessage[]): Buffer<ArrayBuffer> {
  const pieces: Piece[] = [];
  for (const message of messages) {
    const { id, to, subject, html } = message;
    const { headers, replyTo } = splitHeaders(message);
    pieces.push(
      `${pieces.length ? "," : "["}${JSON.stringify({ from, headers }).slice(0, -1)}${html === null ? "" : ',"html":"'}`,
    );
    if (html !== null) addBody(pieces, message, "html");
    const middle = JSON.stringify({ reply_to: replyTo, subject, tags: [{ name: "message", value: id }] }).slice(1, -1);
    pieces.push(`${html === null ? "" : '"'},${middle},"text":"`);
    addBody(pieces, message, "text");
    pieces.push(`","to":${JSON.stringify(withAsciiDomain(to))}}`);
  }
  return concat([...pieces, "]"]);
}
