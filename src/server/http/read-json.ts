import { Refusal } from "../refusal";

export const MAX_BODY_BYTES = 5_000_000;

/** The body as JSON, whatever its content type says. An empty body is an empty object. */
export async function readJson(request: Request): Promise<unknown> {
  const text = await request.text();
  try {
    return text.trim() ? JSON.parse(text) : {};
  } catch (error) {
    throw new Refusal(
      "BAD_REQUEST",
      `The body is not valid JSON: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
