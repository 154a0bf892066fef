// Arithmetic on numbers as they are written: 4.1 × 3 is 12.3, where binary floating point gives 12.299999999999999.
// Each operation works on whole numbers, which are exact, and divides once at the end.

const POWERS = Array.from({ length: 16 }, (_, places) => Number(`1e${places}`));
/** A number with more digits, such as a third, is already rounded. Taking it as exact would make ⅓ × 3 less than 1. */
const MAX_DIGITS = 1e14;

/** The power of ten that makes the number whole. NaN if it has too many digits. */
function scaleOf(value: number): number {
  for (const scale of POWERS) {
    const whole = Math.round(value * scale);
    if (!(Math.abs(whole) < MAX_DIGITS)) break;
    if (whole / scale === value) return scale;
  }
  return NaN;
}

type Operation = (left: number, right: number) => number;

function onWholeNumbers(operate: Operation, result: "scaled" | "ratio" = "scaled"): Operation {
  return (left, right) => {
    const scale = Math.max(scaleOf(left), scaleOf(right));
    const [a, b] = [Math.round(left * scale), Math.round(right * scale)];
    if (!Number.isSafeInteger(Math.abs(a) + Math.abs(b))) return operate(left, right);
    return result === "scaled" ? operate(a, b) / scale : operate(a, b);
  };
}

export const add = onWholeNumbers((a, b) => a + b);
export const subtract = onWholeNumbers((a, b) => a - b);
export const divide = onWholeNumbers((a, b) => a / b, "ratio");
/** Has the sign of the dividend, like JavaScript's `%`. */
export const remainder = onWholeNumbers((a, b) => a % b);
/** Has the sign of the divisor, like Liquid's `modulo`. */
export const modulo = onWholeNumbers((a, b) => ((a % b) + b) % b);

export function multiply(left: number, right: number): number {
  const [leftScale, rightScale] = [scaleOf(left), scaleOf(right)];
  const product = Math.round(left * leftScale) * Math.round(right * rightScale);
  return Number.isSafeInteger(product) ? product / (leftScale * rightScale) : left * right;
}

/** Halves go away from zero, as in Liquid's `round`. */
export function round(value: number, places: number): number {
  const scale = Number(`1e${Math.trunc(places)}`);
  return divide(Math.sign(value) * Math.round(multiply(Math.abs(value), scale)), scale) + 0;
}
