import { isObject } from "@/flow/json";

/** Shorter text would be replaced where it only happens to occur. */
const MIN_SECRET_LENGTH = 4;

/** Remembers the secrets that one step has been given, and takes them out of whatever it leaves behind. */
export class Redactor {
  private readonly secrets = new Set<string>();

  readonly note = (secret: string): void => {
    if (secret.length < MIN_SECRET_LENGTH) return;
    const encoded = [
      encodeURIComponent(secret),
      JSON.stringify(secret).slice(1, -1),
      Buffer.from(secret).toString("base64"),
    ];
    for (const form of [secret, ...encoded]) this.secrets.add(form);
  };

  readonly text = (text: string): string =>
    [...this.secrets].reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text);

  data<T>(value: T): T {
    if (this.secrets.size === 0) return value;
    if (typeof value === "string") return this.text(value) as T;
    if (Array.isArray(value)) return value.map((item: unknown) => this.data(item)) as T;
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [this.text(key), this.data(child)])) as T;
  }
}
