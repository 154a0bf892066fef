import { NodeError } from "@/flow/node-error";
import { isSuccess, statusError } from "@/nodes/http-request/status-error";
import type { AiRequest, Connection } from "@/sdk/execution-context";
import { anthropicSettings, OPENAI_URL, openAiSettings } from "../connection-settings";
import type { Egress } from "./address-guard";
import { guardedRequest } from "./guarded-request";

const DEFAULT_MAX_TOKENS = 4_096;

type CompletionRequest = Omit<AiRequest, "connectionId">;

interface Completion {
  text: string;
  /** Why the model stopped, in the service's word. Some compatible servers give none. */
  stopReason: string | null | undefined;
}

/** Anthropic's words, OpenAI's, and those of compatible servers. Any other reason means that the answer is not whole. */
const FINISHED = /^(end_turn|stop_sequence|stop|eos|eos_token)$/i;
const CUT_OFF = /^(max_tokens|model_context_window_exceeded|length|model_length)$/i;

function checkFinished({ stopReason }: Completion): void {
  if (!stopReason || FINISHED.test(stopReason)) return;
  if (CUT_OFF.test(stopReason))
    throw new NodeError("VALIDATION_ERROR", "The AI's answer was cut off at the length limit.");
  if (stopReason === "refusal") throw new NodeError("VALIDATION_ERROR", "The AI refused to answer.");
  if (stopReason === "content_filter")
    throw new NodeError("VALIDATION_ERROR", "The AI service's content filter stopped the answer.");
  throw new NodeError("OPERATION_FAILED", `The AI stopped before its answer was complete (${stopReason}).`);
}

interface ClientOptions {
  fetch: typeof fetch;
  maxRetries: number;
  logLevel: "off";
}

/**
 * The fetch for the AI SDKs. It sends only the headers listed here, because the SDKs add others from the operator's
 * environment.
 */
function guardedFetch(
  egress: Egress,
  credentials: Record<string, string>,
  onFailure: (error: unknown) => void,
): typeof fetch {
  return async (url, init) => {
    const version = new Headers(init?.headers).get("anthropic-version");
    try {
      const { status, text, headers } = await guardedRequest(egress, new URL(url instanceof Request ? url.url : url), {
        method: "POST",
        headers: {
          "content-type": "application/json",
          ...(version && { "anthropic-version": version }),
          ...credentials,
        },
        body: init?.body as string,
      });
      // OpenAI also answers 429 when an account has no credit, which waiting does not mend.
      if (status === 429 && text.includes('"insufficient_quota"'))
        throw new NodeError("PERMISSION_DENIED", `The AI service's account has run out of credit: ${text.trim()}`);
      if (!isSuccess(status)) throw statusError("The AI service", status, text, headers);
      return new Response(text, { headers: { "content-type": "application/json" } });
    } catch (error) {
      onFailure(error);
      throw error;
    }
  };
}

async function askAnthropic(
  options: ClientOptions,
  { settings, secret }: Connection,
  question: CompletionRequest,
): Promise<Completion> {
  const { baseUrl, model } = anthropicSettings.parse(settings);
  const { default: Anthropic } = await import("@anthropic-ai/sdk");
  const client = new Anthropic({ ...options, baseURL: baseUrl, apiKey: secret, authToken: null });
  const { content, stop_reason } = await client.messages.create({
    model,
    max_tokens: question.maxTokens ?? DEFAULT_MAX_TOKENS,
    system: question.system,
    messages: [{ role: "user", content: question.prompt }],
  });
  const text = content.map((block) => (block.type === "text" ? block.text : "")).join("");
  return { text, stopReason: stop_reason };
}

async function askOpenAi(
  options: ClientOptions,
  { settings, secret }: Connection,
  question: CompletionRequest,
): Promise<Completion> {
  const { baseUrl, model } = openAiSettings.parse(settings);
  const { system, prompt, maxTokens = DEFAULT_MAX_TOKENS } = question;
  const { default: OpenAI } = await import("openai");
  const client = new OpenAI({ ...options, baseURL: baseUrl, apiKey: secret, organization: null, project: null });
  const { choices } = await client.chat.completions.create({
    model,
    // OpenAI's newer models reject `max_tokens`, but some compatible servers accept nothing else.
    ...(baseUrl.startsWith(OPENAI_URL) ? { max_completion_tokens: maxTokens } : { max_tokens: maxTokens }),
    messages: [...(system ? [{ role: "system" as const, content: system }] : []), { role: "user", content: prompt }],
  });
  const [choice] = choices;
  return {
    text: choice?.message.content ?? "",
    stopReason: choice?.message.refusal ? "refusal" : choice?.finish_reason,
  };
}

export async function completePrompt(
  egress: Egress,
  connection: Connection,
  question: CompletionRequest,
): Promise<string> {
  const { type, secret } = connection;
  const [ask, credentials] =
    type === "anthropic" ? [askAnthropic, { "x-api-key": secret }] : [askOpenAi, { authorization: `Bearer ${secret}` }];
  // Capture fetch's own error, because the SDKs wrap it and sometimes drop the cause.
  let failure: unknown;
  const fetch = guardedFetch(egress, credentials, (error) => (failure = error));
  const answer = await ask({ fetch, maxRetries: 0, logLevel: "off" }, connection, question).catch((cause: unknown) => {
    if (failure instanceof Error) throw failure;
    const kind = cause instanceof Error ? cause.name : "Error";
    throw new NodeError(
      "OPERATION_FAILED",
      `The AI service's answer could not be read (${kind}). Check the connection's address.`,
    );
  });
  checkFinished(answer);
  if (!answer.text.trim()) throw new NodeError("OPERATION_FAILED", "The AI service gave an empty answer.");
  return answer.text;
}
