import { z } from "zod";
import { toWord } from "../words";

export const CONSENT_CHOICES = {
  subscribed: "They agreed to get messages",
  "never-subscribed": "They have not agreed",
  unsubscribed: "They opted out",
  nothing: "It says nothing about consent",
};
export const FILE_NAME_CHOICES = {
  unsubscribed: "They all opted out",
  "never-subscribed": "None of them has agreed to get email",
  bounce: "Their addresses all bounced",
  nothing: "The name says nothing about consent",
};
export const STATUS_CHOICES = {
  paid: "Paid: count it as a purchase",
  unpaid: "Not paid: leave it out",
  refunded: "Refunded in full",
  cancelled: "Cancelled",
};
export const CUSTOMER_CHOICES = {
  customer: "One customer",
  nobody: "It stands for guests: go by their addresses",
};
export const COLUMN_CHOICES = {
  consent: "Consent: “yes” can be emailed",
  optOut: "Opt-outs: “yes” must not be emailed",
  status: "Whether the order was paid",
  other: "Something else",
};

const ANSWERS = Object.keys({
  ...{ ...CONSENT_CHOICES, ...FILE_NAME_CHOICES },
  ...{ ...STATUS_CHOICES, ...CUSTOMER_CHOICES, ...COLUMN_CHOICES },
});

export const answersSchema = z
  .record(z.string().max(200), z.enum(ANSWERS, `must be one of ${ANSWERS.join(", ")}`))
  .refine((answers) => Object.keys(answers).length <= 500, "can be 500 at most");
export type Answers = z.infer<typeof answersSchema>;

// A key names what is asked about and not where it was met, so the same answers fit next week's export.

export const FILE_NAME_KEY = "file-name";

export const columnKey = ({ name, index }: { name: string; index: number }): string =>
  name.normalize().slice(0, 80) || `column${index + 1}`;

/** Such as `status.storniert`. It has no comma or colon, which separate answers in a URL. */
export function valueKey(column: { name: string; index: number }, text: string): string {
  const word = toWord(text).replace(/[^\p{L}\p{N}.-]/gu, (sign) => `u${sign.codePointAt(0)?.toString(16)}`);
  return `${columnKey(column)}.${word.slice(0, 100) || "empty"}`;
}

/** An answer that is not among the question's choices is no answer. */
export function answerTo<Choice extends string>(
  { answers }: { answers?: Answers },
  key: string,
  choices: Record<Choice, string>,
): Choice | undefined {
  return (Object.keys(choices) as Choice[]).find((choice) => choice === answers?.[key]);
}
