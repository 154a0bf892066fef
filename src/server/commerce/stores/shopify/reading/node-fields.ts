import { z } from "zod";
import { numericIdOf } from "../ids";

// Readers of the API's values, which give them as webhooks do.

export const optional = z.string().nullish();

export const numericId = z.string().transform((globalId) => numericIdOf(globalId) ?? globalId);

/** The API has `PARTIALLY_PAID` for a webhook's `partially_paid`. */
export const word = z.string().toLowerCase();

export const address = z
  .object({ firstName: optional, lastName: optional, countryCodeV2: optional })
  .transform((given) => ({ first_name: given.firstName, last_name: given.lastName, country_code: given.countryCodeV2 }))
  .nullish();
