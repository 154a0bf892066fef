import { z } from "zod";
import { RequestError } from "@/server/platform";

/** Browsers know these by the same names, so the screen can show a file's text in each. */
const ENCODINGS = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-1258": "Vietnamese",
  "windows-874": "Thai",
  shift_jis: "Japanese",
  "euc-jp": "Japanese, from Unix",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
  "iso-8859-2": "Central European, from Unix",
  "koi8-r": "Cyrillic, from Unix",
  macintosh: "Western European, from an old Mac",
} as const;
export type Encoding = keyof typeof ENCODINGS;

const NAMES = Object.keys(ENCODINGS) as Encoding[];

export const encodingSchema = z.enum(NAMES, `must be one of ${NAMES.join(", ")}`);

export const ENCODING_QUESTION = {
  text: "The file is not UTF-8, and does not say what its text encoding is. Which is it?",
  choices: NAMES.map((value) => ({ value, label: ENCODINGS[value] })),
};

export class UnknownEncoding extends RequestError {
  constructor(cause: string) {
    super(
      "BAD_REQUEST",
      `${cause} Save it as “CSV UTF-8” or as XLSX, or import it again and name its encoding (by API, add encoding= with one of ${NAMES.join(", ")}).`,
    );
  }
}
