/** Addresses as people and programs write them, each with its one spelling. */
export const SPELLINGS = [
  ["ann@example.com\u200b", "ann@example.com"],
  ["\u200eann\u00ad@example.com\u202c", "ann@example.com"],
  ["ａｎｎ@ｅｘａｍｐｌｅ。ｃｏｍ.jp", "ann@example.com.jp"],
  ["o’brien@example.com", "o'brien@example.com"],
  ["anna@bu\u0308cher.example", "anna@bücher.example"],
  ["anna@xn--bcher-kva.example", "anna@bücher.example"],
  ["ivan@xn--e1afmkfd.xn--p1ai", "ivan@пример.рф"],
  ["kei@xn--wgv71a119e.example", "kei@日本語.example"],
  ["xn--bcher-kva@example.com", "xn--bcher-kva@example.com"],
  ["bob@xn--example-.com", "bob@xn--example-.com"],
  ["bob@xn--99999999999.com", "bob@xn--99999999999.com"],
  ["a.n.n+tea@gmail.com", "a.n.n+tea@gmail.com"],
];
