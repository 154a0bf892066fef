import { capitalise, quoteValue } from "@/flow/format-text";
import { formatQuestions } from "../format-clues";
import type { ImportPlan } from "../import-plan";
import type { Doubt, ImportSettings, ImportState, Question } from "../import-state";
import {
  COLUMN_CHOICES,
  CONSENT_CHOICES,
  CUSTOMER_CHOICES,
  FILE_NAME_CHOICES,
  FILE_NAME_KEY,
  STATUS_CHOICES,
} from "./answers";

const { consent, optOut, status, other } = COLUMN_CHOICES;
const NAMES_REFUSALS =
  /unsub|no[nt].?subscribed|unconfirmed|opt(ed)?.?out|cleaned|bounce|suppress|bl[ao]ck?.?list|complain|do.?not/i;

const question = (key: string, text: string, choices: Record<string, string>): Question => ({
  option: "answers",
  key,
  text,
  choices: Object.entries(choices).map(([value, label]) => ({ value, label })),
});

function doubtQuestion({ key, about, value, line }: Doubt, header: string): Question {
  const [column, where] = [quoteValue(header), `${value} in row ${line}`];
  const unknown = `What does ${value} under ${column} mean (row ${line})?`;
  switch (about) {
    case "consent":
      return question(key, unknown, CONSENT_CHOICES);
    case "status":
      return question(key, unknown, STATUS_CHOICES);
    case "customer":
      return question(
        key,
        `${capitalise(value)} under ${column} has several email addresses. Who is it?`,
        CUSTOMER_CHOICES,
      );
    case "consent-column":
      return question(key, `${column} may be about consent, with ${where}. What does it hold?`, {
        consent,
        optOut,
        other,
      });
    case "status-column":
      return question(key, `${column} may be about payment, with ${where}. What does it hold?`, { status, other });
  }
}

/** Many tools export those who left as a file of their own, which only its name tells from the subscribers. */
function fileNameQuestions({ kind, fileName, columns, options }: ImportPlan): Question[] {
  const saysItself = columns.some(({ target }) => ["consent", "optOut", "suppression"].includes(target));
  if (kind !== "contacts" || saysItself || options.consent || !NAMES_REFUSALS.test(fileName)) return [];
  const text = `The file’s name, ${quoteValue(fileName)}, suggests people who must not be emailed. Who is in it?`;
  return [question(FILE_NAME_KEY, text, FILE_NAME_CHOICES)];
}

/** All that the file leaves open, whether or not it has been answered. */
export function questionsOf(
  plan: ImportPlan,
  { clues, doubts = [] }: Pick<ImportState, "clues" | "doubts">,
): Question[] {
  const stillHolds = ({ index, target }: Doubt): boolean =>
    target === "unsure" ? !!plan.columns[index]?.isUnsure : plan.columns[index]?.target === target;
  return [
    ...formatQuestions(clues),
    ...fileNameQuestions(plan),
    ...doubts.filter(stillHolds).map((doubt) => doubtQuestion(doubt, plan.columns[doubt.index]?.header ?? "")),
  ];
}

export function isAnswered(question: Question, options: ImportSettings): boolean {
  const answer = question.option === "answers" ? options.answers?.[question.key] : options[question.option];
  return question.choices.some(({ value }) => value === answer);
}

/** Why an import with these open questions cannot go on, and how to answer them. */
export function describeQuestions(questions: Question[]): string {
  const asked = questions.map((question) => {
    const prefix = question.option === "answers" ? `answers=${question.key}:` : `${question.option}=`;
    return `${question.text} (By API, add ${question.choices.map(({ value }) => prefix + value).join(" or ")}.)`;
  });
  return `${asked.join(" ")} Nothing was imported. Import the file again and say which is meant.`;
}
