import { UNIT_MS } from "@/flow/time";

export const DIGEST_CHOICES = ["hourly", "daily", "never"] as const;
export type DigestChoice = (typeof DIGEST_CHOICES)[number];

/** News waits this long, so that a burst of requests makes one email. */
export const GATHER_MS = 5 * UNIT_MS.minutes;

/** What a digest has in place of a node id. */
export const DIGEST_PURPOSE = "digest";
