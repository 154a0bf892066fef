import { parse } from "lossless-json";
import { z } from "zod";

/** An integer that a number cannot hold exactly is kept as its digits. */
export const parsePayload = (bytes: Buffer): unknown =>
  parse(bytes.toString(), null, (digits) =>
    /^\d+$/.test(digits) && !Number.isSafeInteger(Number(digits)) ? digits : Number(digits),
  );

/** Stores write "nothing" as null or "". Here it is undefined, since a null trait would erase what is known. */
export const text = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => String(value ?? "").trim() || undefined);

export const id = z.union([z.string().min(1).max(100), z.number()], "must be an id").transform(String);

export const amount = z.union([z.number(), z.string().regex(/^-?\d+(\.\d+)?$/)], "must be an amount").transform(Number);

export const currency = z
  .string()
  .regex(/^[a-z]{3}$/i, "must be a three-letter code")
  .toUpperCase();

export const listOf = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

export const sum = (amounts: number[]): number => Number(amounts.reduce((all, one) => all + one, 0).toFixed(4));
