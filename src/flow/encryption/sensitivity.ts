export const SENSITIVITIES = ["public", "internal", "confidential", "restricted", "secret"] as const;
export const COMPLIANCE_TAGS = ["GDPR", "CCPA", "HIPAA", "PCI-DSS", "SOC 2", "FERPA"] as const;

interface Sensitive {
  sensitivity: string;
}

export const forcesEncryption = (sensitivity: string | undefined): boolean =>
  sensitivity === "restricted" || sensitivity === "secret";

export function roleToReveal({ sensitivity }: Sensitive): "manager" | "owner" {
  return sensitivity === "secret" ? "owner" : "manager";
}

/** For what may hold a value of any of these encrypted fields. With none left, it holds those of a deleted one. */
export function roleToRevealAny(fields: Sensitive[]): "manager" | "owner" {
  return fields.length > 0 && fields.every((field) => roleToReveal(field) === "manager") ? "manager" : "owner";
}
