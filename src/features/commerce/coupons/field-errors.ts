import { errorData } from "@/features/platform/api/errors";
import { capitalise } from "@/flow/format-text";

/** The API's complaints about these fields, by the last part of their path. `other` is the error, if it is about none. */
export function fieldErrors<Name extends string>(
  error: unknown,
  names: Name[],
): Partial<Record<Name, string>> & { other?: unknown } {
  const issues = errorData(error)?.issues ?? [];
  const found = names.flatMap((name) => {
    const issue = issues.find(({ path }) => path?.at(-1) === name);
    return issue ? [[name, capitalise(issue.message)] as const] : [];
  });
  return { ...(Object.fromEntries(found) as Partial<Record<Name, string>>), other: found.length ? undefined : error };
}
