import type { FormEvent } from "react";

/** A submit handler that is given a way to read the form's fields by name. */
export function onSubmit(
  handle: (field: (name: string) => string) => unknown,
): (event: FormEvent<HTMLFormElement>) => void {
  return (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    handle((name) => String(form.get(name) ?? ""));
  };
}
