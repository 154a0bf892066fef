import { Plus, X } from "lucide-react";
import type { ComponentType } from "react";
import { Button } from "@/components/button";
import { withoutUndefined } from "@/features/platform/schema-form/read-value";
import { capitalise } from "@/flow/format-text";
import { isObject, type JsonObject } from "@/flow/json";
import type { ConditionProps } from "./condition-kind";

const MAX_TESTS = 10;

export type TestProps = Omit<ConditionProps, "inRun">;

interface PropertyTestsProps extends TestProps {
  /** What is tested, such as "property". */
  noun: string;
  blank: JsonObject;
  /** Chooses what a test reads. */
  Subject: ComponentType<TestProps>;
  Comparison: ComponentType<TestProps>;
}

/** The `where` of a filter. */
export function PropertyTests({ value: filter, onChange, noun, blank, Subject, Comparison }: PropertyTestsProps) {
  const tests = Array.isArray(filter.where) ? filter.where.filter(isObject) : [];
  const write = (next: JsonObject[]) =>
    onChange(withoutUndefined({ ...filter, where: next.length > 0 ? next : undefined }));
  return (
    <>
      {tests.map((test, index) => {
        const props = { value: test, onChange: (next: JsonObject) => write(tests.with(index, next)) };
        return (
          <div
            key={`${index} of ${tests.length}`}
            role="group"
            aria-label={`${capitalise(noun)} ${index + 1}`}
            className="col-span-full grid grid-cols-1 gap-1.5 border-t pt-1.5 @lg:grid-cols-2"
          >
            <div className="grid grid-cols-[auto_minmax(0,1fr)_auto] items-center gap-2">
              <span className="text-muted pl-1">where</span>
              <Subject {...props} />
              <Button
                variant="ghost"
                size="icon"
                icon={X}
                aria-label={`Remove ${noun}`}
                onClick={() => write(tests.toSpliced(index, 1))}
              />
            </div>
            <Comparison {...props} />
          </div>
        );
      })}
      {tests.length < MAX_TESTS && (
        <Button
          size="sm"
          variant="ghost"
          icon={Plus}
          className="self-center justify-self-start"
          onClick={() => write([...tests, blank])}
        >
          Narrow by a {noun}
        </Button>
      )}
    </>
  );
}
