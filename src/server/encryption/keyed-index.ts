import type { EncryptedField } from "@/flow/encryption/encrypted-fields";
import type { Vault } from "../vault/vault";

const BITS_A_LEVEL = 4n;
const DATE = /^\d{4}-\d\d-\d\d$/;

/** The values of a range field, laid out in order on the integers from 0 below `16 ** levels`. */
interface Axis {
  levels: number;
  first: bigint;
  last: bigint;
  valueAt(position: bigint): number | string;
  positionOf(value: unknown): bigint | undefined;
}

const SIGN = 1n << 63n;
const ALL_BITS = (1n << 64n) - 1n;
const bytes = new DataView(new ArrayBuffer(8));

function positionOfNumber(value: number): bigint {
  // Adding zero turns -0 into 0.
  bytes.setFloat64(0, value + 0);
  const bits = bytes.getBigUint64(0);
  return bits & SIGN ? ALL_BITS ^ bits : bits | SIGN;
}

const NUMBERS: Axis = {
  levels: 16,
  first: positionOfNumber(-Number.MAX_VALUE),
  last: positionOfNumber(Number.MAX_VALUE),
  valueAt(position) {
    bytes.setBigUint64(0, position & SIGN ? position ^ SIGN : ALL_BITS ^ position);
    return bytes.getFloat64(0);
  },
  positionOf: (value) => (typeof value === "number" ? positionOfNumber(value) : undefined),
};

const DATES: Axis = {
  levels: 7,
  first: 0n,
  last: 99_999_999n,
  valueAt: (position) => `${position}`.padStart(8, "0").replace(/(....)(..)(..)/, "$1-$2-$3"),
  positionOf: (value) =>
    typeof value === "string" && DATE.test(value) ? BigInt(value.replaceAll("-", "")) : undefined,
};

const axisOf = ({ type }: EncryptedField): Axis => (type === "date" ? DATES : NUMBERS);

/** The keyed hashes by which one field's values are found without being opened. */
export class KeyedIndex {
  constructor(
    private readonly vault: Vault,
    private readonly key: string,
    private readonly field: EncryptedField,
  ) {}

  /** What is stored beside a value: its own token, and for a range field one for each block that it lies in. */
  tokensOf(value: unknown): string[] {
    if (this.field.queryType === "none") return [];
    const axis = axisOf(this.field);
    const position = this.field.queryType === "range" ? axis.positionOf(value) : undefined;
    if (position === undefined) return [this.equalTo(value)];
    const blocks = Array.from({ length: axis.levels }, (_, level) => this.block(level, position));
    const anniversary = axis === DATES ? [this.anniversary(String(value).slice(5))] : [];
    return [this.equalTo(value), ...blocks, ...anniversary].sort();
  }

  equalTo(value: unknown): string {
    return this.vault.token(this.key, "equal", value);
  }

  /** For a month and day, written `05-17`. */
  anniversary(monthAndDay: string): string {
    return this.vault.token(this.key, "anniversary", monthAndDay);
  }

  /**
   * The blocks that hold exactly the values from where `begins` turns true to where `ends` does. Each must be false up
   * to some value and true from there on.
   */
  between(begins: (value: number | string) => boolean, ends: (value: number | string) => boolean): string[] {
    const axis = axisOf(this.field);
    const firstWhere = (holds: typeof begins): bigint => {
      let [low, high] = [axis.first, axis.last + 1n];
      while (low < high) {
        const middle = (low + high) / 2n;
        if (holds(axis.valueAt(middle))) high = middle;
        else low = middle + 1n;
      }
      return low;
    };

    const tokens: string[] = [];
    const sizeAt = (level: number): bigint => 1n << (BigInt(level) * BITS_A_LEVEL);
    for (let from = firstWhere(begins), to = firstWhere(ends); from < to;) {
      let level = 0;
      while (level + 1 < axis.levels && from % sizeAt(level + 1) === 0n && from + sizeAt(level + 1) <= to) level++;
      tokens.push(this.block(level, from));
      from += sizeAt(level);
    }
    return tokens;
  }

  private block(level: number, position: bigint): string {
    return this.vault.token(this.key, level, `${position >> (BigInt(level) * BITS_A_LEVEL)}`);
  }
}
