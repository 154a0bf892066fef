import { readKey } from "@/flow/json";
import type { Log } from "@/server/platform/for-entry";

const MAX_REASON_LENGTH = 500;

function reasonIn(body: string): string {
  try {
    const json: unknown = JSON.parse(body);
    return [readKey(json, "error"), readKey(json, "message")].find((text) => typeof text === "string") ?? body;
  } catch {
    return body;
  }
}

/**
 * The SDK takes a registration's outcome from the `status` and `error` in the answer's body, and reads a refusal that
 * lacks them as a success. This puts the answer's own status and words there.
 */
export async function withRefusalInBody(response: Response): Promise<Response> {
  if (response.ok) return response;
  const { status } = response;
  return Response.json({ status, error: `${status} ${reasonIn(await response.text())}`.trim() }, { status });
}

/** What Inngest is refusing now, in its own words. It is only ever sent ids, so they cannot quote a contact's data. */
export class Refusals {
  private readonly current = new Map<string, string>();

  constructor(private readonly log: Log) {}

  /** Logs a failure when it begins or its reason changes, and remembers it until `request` next succeeds. */
  async watch(what: string, request: () => Promise<unknown>): Promise<void> {
    try {
      await request();
      this.current.delete(what);
    } catch (error) {
      const reason = (error instanceof Error ? error.message : String(error)).slice(0, MAX_REASON_LENGTH);
      const problem = `Could not ${what}: ${reason}`;
      if (this.current.get(what) !== problem) this.log.error(problem);
      this.current.set(what, problem);
      throw error;
    }
  }

  list(): string[] {
    return [...this.current.values()];
  }
}
