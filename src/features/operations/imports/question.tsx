import { useId } from "react";
import { Fieldset } from "@/components/field";

interface QuestionProps {
  question: { text: string; choices: { value: string; label: string }[] };
  answer: string | undefined;
  onAnswer: (answer: string) => void;
}

/** No answer is preselected, because a wrong guess would misread every row. */
export function Question({ question: { text, choices }, answer, onAnswer }: QuestionProps) {
  const name = useId();
  return (
    <Fieldset label={text}>
      {choices.map(({ value, label }) => (
        <label
          key={value}
          className="border-line-strong has-checked:border-accent has-checked:bg-accent-soft flex cursor-pointer items-center gap-2.5 rounded-lg border px-3 py-2"
        >
          <input
            type="radio"
            name={name}
            className="accent-accent-solid"
            checked={answer === value}
            onChange={() => onAnswer(value)}
          />
          {label}
        </label>
      ))}
    </Fieldset>
  );
}
