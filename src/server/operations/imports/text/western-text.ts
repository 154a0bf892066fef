// Any bytes decode as Windows-1252, and a name or two is too little for statistics to tell code pages apart. So the
// text is accepted only if it is spelled as Western European languages are. Doubt costs one question.

const UPPER = "À-ÖØ-ÞŠŽŒŸ";
const LOWER = "ß-öø-ÿšžœ";
const LETTER = `[A-Za-z${UPPER}${LOWER}]`;

/** Shapes that no Western word has. */
const ODD_SHAPES = new RegExp(
  [
    "[\ufffdƒ‚†‡ˆ‰˜¤¦¨¬¯¸¶]",
    `[${UPPER}${LOWER}]{4}`,
    `[a-z${LOWER}][ŠŽŒŸ]|[${LOWER}][${UPPER}]`,
    `${LETTER}[¡¢£¥§©«®°±²³µ¹»¼½¾¿„”™÷×‹›•]${LETTER}`,
    `[£¥³¹¼½¾±®©»÷×ªºŸ][a-z${LOWER}]{2}`,
    `${LETTER}{2}[¡¢¥¹¾¿±]|[a-z]{2}³|${LETTER}[ºª][a-z]`,
  ].join("|"),
);

/** Central European, Baltic and Turkish letters, which turn into Western ones in places where those never stand. */
const ODD_SPELLINGS = new RegExp(
  [
    `[ìù]${LETTER}`, // ě, ů
    "[aáóú]è|(?<![a-zß-ÿ])è[aeiouáí]|è[aikoáí]|[nr]iè(?![a-zß-ÿ])", // č
    "[áíý]ø|ø[a-z]*[áíý]", // ř
    "[ieéou]æ|æ(?![a-zß-ÿ])(?<=[cšžè][a-z]*æ)", // ć
    "ñ(?![aeiouáéíóú])", // ń
    "[aeiouy]œ|œ(?![uidnls])", // ś
    "õ(?!e)", // ő
    "ã(?![oeis]|[^a-zß-ÿ]|$)", // ă
  ].join("|"),
  "i",
);

/** Without the accents of Icelandic beside them, these are Turkish ı, ğ and ş, or Romanian ţ. */
const isOddlyIcelandic = (text: string): boolean => /[ýðþ]/i.test(text) && !/[áéíóúæ]/i.test(text);

const UNITS = /^([°º][CF]|µ[a-zA-Z]|(\p{Sc})\2+|[¼½¾][”’a-z]|[Nn]?[º°]\.?)$/u;
const SHORT_WORD = new RegExp(`^[¿¡]?([${UPPER}${LOWER}][a-z]([${LOWER}][a-z])*|[${UPPER}][A-Z])$`);

/** A whole word in another script has no ASCII letters, except as the second byte of each two-byte character. */
function isOtherScript(word: string): boolean {
  if (UNITS.test(word) || SHORT_WORD.test(word)) return false;
  return /^[^\0-\x7f]{2,}$|^([^\0-\x7f][^\0-\x3f])+$/.test(word);
}

/** Whether a line that was decoded as Windows-1252 reads as if it was written in it. */
export function isWesternText(line: string): boolean {
  const text = line.replace(/[“„«]([^“”«»,;\t]*[ A-Za-z\d]{2}[^“”«»]*)[”“»]/g, " $1 ").replace(/(?<=\d)[–—]/g, " ");
  if (ODD_SHAPES.test(text) || ODD_SPELLINGS.test(text) || isOddlyIcelandic(text)) return false;
  // `@`, `|` and brackets may end a word, or be the second byte of a character in it.
  return ![/[\0-\x3f\u00a0]+/, /[\0-@[-`{-~\u00a0]+/].some((gap) => text.split(gap).some(isOtherScript));
}
