import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeWestern } from "@/server/operations/imports/text/decode-text";

const row = (text) => `ada@example.com,${text},12.50\r\n`;

test.each([
  ...[
    "Zoë O’Neil",
    "Müller",
    "Größe",
    "Öz",
    "Ömür",
    "François Lefèvre",
    "Hélène",
    "Genève",
    "Suède",
    "Éléa",
    "À bientôt",
  ],
  ...["cœur", "Où", "Noël", "Muñoz", "¿Qué?", "João Gonçalves", "Simões", "Irmã", "Niccolò", "Forlì", "caffè", "Søren"],
  ...["Bjørn Kjær", "Åsa", "Jääskeläinen", "Guðrún", "SÃO PAULO", "MÜLLER", "Rivière", "créée", "Citroën", "Šimon"],
  ...["£12", "12 €", "€5–€10", "20°C", "5 µm", "12 m²", "½ kg", "Nº 5", "1ª", "Tea™", "Acme®", "© Acme", "a – b"],
  ...["“Earl Grey”", "„Grüner Tee“", "« thé »", "«Café»", "l’été", "‘tea’", "Wait…", "3 × 4", "• Tea", "12” mug"],
])("%s is read as Windows-1252", (text) => {
  expect(decodeWestern(iconv.encode(row(text), "windows-1252"))).toBe(row(text));
});

test.each(
  Object.entries({
    shift_jis: "茶 緑茶 お茶 田中 山田 森 林 谷 本 東 原 鈴木 佐藤 高橋 花子 ﾔﾏﾀﾞ Tシャツ 紅茶100g 抹茶 表",
    "euc-jp": "茶 田中 さくら",
    gbk: "王 李 茶 张伟 毛泽 T恤 绿茶500g",
    big5: "王 李 茶 陳大文 林 烏龍茶",
    "euc-kr": "김 이 녹차 박민수",
    "windows-1251": "Ян Чай Ада Наталья",
    "windows-1253": "Άννα Τσάι",
    "windows-1255": "דן",
    "windows-1250":
      "Łukasz Michał Wałęsa Kamiński Wiśniewski Bożena Dvořák Jiří Černý Věra Kovač Petrović Erdős Ştefan Dąbrowski",
    "windows-1254": "Yılmaz Şahin Doğan Ayşe",
    macintosh: "José Müller",
    cp850: "José Müller Jörg",
  }).flatMap(([encoding, texts]) => texts.split(" ").map((text) => [text, encoding])),
)("%s in %s is not taken for Windows-1252", (text, encoding) => {
  expect(() => decodeWestern(iconv.encode(row(text), encoding))).toThrow("text encoding");
});
