export interface ResendEmail {
  from: string;
  to: string | string[];
  subject: string;
  html?: string;
  text?: string;
  headers?: Record<string, string>;
  tags?: { name: string; value: string }[];
  attachments?: unknown[];
}

export interface ResendError {
  statusCode: number;
  name: string;
  message: string;
}

const ADDRESS = /^(?:[^<>]*<[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+>|[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+)$/;
const TAG = /^[\w-]{1,256}$/;

export const resendError = (statusCode: number, name: string, message: string) => ({ statusCode, name, message });

export function validateEmail(email: ResendEmail, inBatch: boolean, refused: Set<string>): ResendError | undefined {
  const missing = (field: string) => resendError(422, "missing_required_field", `Missing \`${field}\` field.`);
  const invalid = (message: string) => resendError(400, "validation_error", message);

  for (const field of ["from", "to", "subject"] as const) if (!email?.[field]) return missing(field);
  if (!email.html && !email.text) return missing("html` or `text");

  const recipients = [email.to].flat();
  if (!ADDRESS.test(email.from)) return invalid("Invalid `from` field.");
  if (recipients.length === 0 || recipients.length > 50) return invalid("The `to` field takes 1 to 50 addresses.");
  if (recipients.some((to) => !ADDRESS.test(to) || refused.has(to))) return invalid("Invalid `to` field.");
  if (recipients.some((to) => /[^ -~]/.test(to))) return invalid("Invalid `to` field. It has non-ASCII characters.");
  if (email.tags?.some(({ name, value }) => !TAG.test(name ?? "") || !TAG.test(value ?? ""))) {
    return invalid("Tags take up to 256 ASCII letters, digits, underscores or dashes.");
  }
  if (inBatch && email.attachments?.length)
    return resendError(422, "invalid_attachment", "Batches take no attachments.");
  return undefined;
}
