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

  constructor() {
    super("The stored value cannot be decrypted: it was altered, or moved from another record.");
  }
}
