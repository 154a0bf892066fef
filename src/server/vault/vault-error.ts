/** Its message says what to do, and holds nothing secret. */
export class VaultError extends Error {
  override readonly name: string = "VaultError";
}

/** The tenant's keys or encrypted fields changed after the transaction began. It succeeds when it is run again. */
export class StaleVault extends VaultError {
  override readonly name = "StaleVault";

  constructor() {
    super("The data was sealed under a key that this tenant does not have.");
  }
}

/** The key is right, and this one value does not open under it. */
export class AlteredValue extends VaultError {
  override readonly name = "AlteredValue";

  constructor(message = "The stored value cannot be decrypted: it was altered, or moved from another record.") {
    super(message);
  }
}

/** Nothing is wrong with the data. It opens again once the master key is back. */
export class KeyUnavailable extends VaultError {
  override readonly name = "KeyUnavailable";
  /** It may end with no change to the settings. */
  readonly mayPass: boolean;

  constructor(why: string, { cause, mayPass = false }: { cause?: unknown; mayPass?: boolean } = {}) {
    super(`The encryption keys are out of reach: ${why}.`, { cause });
    this.mayPass = mayPass;
  }
}

/** With a key service's own words, which name the operator's account and so are not for tenants. */
export function explainToOperator({ message, cause }: VaultError): string {
  return cause instanceof Error ? `${message} (${cause.name}: ${cause.message})` : message;
}
