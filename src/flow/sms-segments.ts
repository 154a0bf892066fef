const GSM_BASIC = new Set(
  "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?" +
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà",
);
/** Each of these is sent as an escape and a second code. */
const GSM_EXTENDED = new Set("\f^{}\\[~]|€");

const CAPACITY = {
  "GSM-7": { alone: 160, joined: 153 },
  "UCS-2": { alone: 70, joined: 67 },
};

export type SegmentCount = { encoding: keyof typeof CAPACITY; units: number; segments: number };

/** How many parts an SMS is sent and billed as. */
export function countSegments(text: string): SegmentCount {
  const characters = Array.from(text);
  const isGsm = characters.every((one) => GSM_BASIC.has(one) || GSM_EXTENDED.has(one));
  const encoding = isGsm ? "GSM-7" : "UCS-2";
  const widths = characters.map((one) => (isGsm && GSM_EXTENDED.has(one) ? 2 : one.length));
  const units = widths.reduce((sum, width) => sum + width, 0);
  const { alone, joined } = CAPACITY[encoding];
  if (units <= alone) return { encoding, units, segments: units === 0 ? 0 : 1 };

  // A character of two units is never split across segments.
  let segments = 1;
  let used = 0;
  for (const width of widths) {
    if (used + width > joined) {
      segments += 1;
      used = 0;
    }
    used += width;
  }
  return { encoding, units, segments };
}
