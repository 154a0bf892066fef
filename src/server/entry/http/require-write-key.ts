import { type App, RequestError } from "@/server/platform";
import { findWriteKey } from "@/server/tenancy/for-entry";

type WriteKey = NonNullable<Awaited<ReturnType<typeof findWriteKey>>> & { secret: string };

/** The request's write key: its Basic user name or, failing that, the one `given` in its body or address. */
export async function requireWriteKey(app: App, authorization: string | undefined, given: unknown): Promise<WriteKey> {
  const basic = /^Basic +(\S+)$/i.exec(authorization ?? "")?.[1];
  const secret = (basic && Buffer.from(basic, "base64").toString().split(":")[0]) || given;
  if (typeof secret === "string") {
    const key = await findWriteKey(app, secret);
    if (key?.kind === "write") return { ...key, secret };
  }
  throw new RequestError("UNAUTHORIZED", "Send a valid write key, as the Basic user name or as writeKey in the body.");
}
