/** A draft's values may be anything, so a field takes only what it can show. */
export const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);

export const textsOf = (value: unknown) =>
  Array.isArray(value) ? value.filter((item): item is string => typeof item === "string") : [];

export const withoutUndefined = (value: Record<string, unknown>) =>
  Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined));
