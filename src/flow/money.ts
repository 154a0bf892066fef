const formats = new Map<string, Intl.NumberFormat>();

function formatOf(currency: string): Intl.NumberFormat {
  let format = formats.get(currency);
  if (!format) {
    format = new Intl.NumberFormat("en", { style: "currency", currency });
    formats.set(currency, format);
  }
  return format;
}

const scales = new Map<string, number>();

function scaleOf(currency: string): number {
  let scale = scales.get(currency);
  if (scale === undefined) {
    scale = 10 ** (formatOf(currency).resolvedOptions().maximumFractionDigits ?? 2);
    scales.set(currency, scale);
  }
  return scale;
}

export function toMinor(major: number, currency: string): number {
  // `toPrecision` removes floating-point error: 1.005 × 100 is 100.49999999999999, which would round down.
  return Math.round(Number((major * scaleOf(currency)).toPrecision(15)));
}

export function toMajor(minor: number | bigint, currency: string): number {
  return Number(minor) / scaleOf(currency);
}

const symbols = new Map<string, string>();

/** What comes before the digits, such as "£". */
function symbolOf(currency: string): string {
  let symbol = symbols.get(currency);
  if (symbol === undefined)
    symbols.set(
      currency,
      (symbol = formatOf(currency)
        .format(0)
        .replace(/0(\.0+)?$/, "")),
    );
  return symbol;
}

function withCommas(whole: number): string {
  return whole < 1_000
    ? String(whole)
    : `${withCommas(Math.floor(whole / 1_000))},${String(1_000 + (whole % 1_000)).slice(1)}`;
}

export function formatMoney(major: number, currency: string): string {
  const scale = scaleOf(currency);
  const minor = Math.round(major * scale);
  // `Intl` is slow, so it gets only the amounts whose sign or rounding takes care.
  if (!(major > 0 && minor < 1e12 && Math.abs(major * scale - minor) < 0.4)) return formatOf(currency).format(major);
  const fraction = scale > 1 ? `.${String(scale + (minor % scale)).slice(1)}` : "";
  return symbolOf(currency) + withCommas(Math.floor(minor / scale)) + fraction;
}
