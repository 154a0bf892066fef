import { randomUUID } from "node:crypto";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { text } from "node:stream/consumers";
import { listenOnLoopback } from "./loopback";
import { resendDomains } from "./resend-domains";
import { type ResendEmail, resendError, type ResendError, validateEmail } from "./resend-validation";

const KEY_LIFETIME_MS = 24 * 60 * 60 * 1000;

const FAULTS = {
  "rate-limit": resendError(429, "rate_limit_exceeded", "Too many requests."),
  "daily-quota": resendError(429, "daily_quota_exceeded", "The daily sending quota is used up."),
  "monthly-quota": resendError(429, "monthly_quota_exceeded", "The monthly sending quota is used up."),
  "server-error": resendError(500, "internal_server_error", "An unexpected error occurred."),
  "bad-request": resendError(400, "validation_error", "The request could not be read."),
  "invalid-sender": resendError(422, "invalid_from_address", "Invalid `from` field."),
  unauthorized: resendError(401, "validation_error", "API key is invalid."),
  "unverified-domain": resendError(403, "validation_error", "The sender's domain is not verified."),
};

/** "accept-then-drop" accepts the emails and then closes the connection with no response; "drop" accepts none. */
type Fault = keyof typeof FAULTS | "accept-then-drop" | "drop";

interface Answer {
  status: number;
  body: unknown;
}

interface RecordedRequest {
  path: string;
  headers: IncomingHttpHeaders;
  idempotencyKey?: string;
  body: string;
  at: Date;
  /** Absent until answered, and for a dropped connection. */
  status?: number;
}

interface Options {
  apiKey?: string;
  requestsPerSecond?: number;
  clock?: { now(): Date };
}

export type ResendStandIn = Awaited<ReturnType<typeof startResendStandIn>>;

/** A mock Resend server on loopback that follows the documented sending API. */
export async function startResendStandIn(options: Options = {}) {
  const { apiKey = "re_stand_in", requestsPerSecond = 1000, clock = { now: () => new Date() } } = options;
  const emails: (ResendEmail & { id: string; to: string[] })[] = [];
  const requests: RecordedRequest[] = [];
  const faults: Fault[] = [];
  const refused = new Set<string>();
  const keys = new Map<string, { payload: string; at: number; answer?: Answer }>();
  const holds: { arrive(): void; released: Promise<void> }[] = [];
  const domains = resendDomains();
  let admitted: number[] = [];
  let honoursPermissive = true;

  const failure = (error: ResendError): Answer => ({ status: error.statusCode, body: error });

  function accept(email: ResendEmail) {
    const id = randomUUID();
    emails.push({ ...email, id, to: [email.to].flat() });
    return { id };
  }

  function send({ path, headers, body }: RecordedRequest): Answer {
    let payload;
    try {
      payload = JSON.parse(body);
    } catch {
      return failure(resendError(400, "validation_error", "The body is not JSON."));
    }
    if (path === "/emails") {
      const error = validateEmail(payload, false, refused);
      return error ? failure(error) : { status: 200, body: accept(payload) };
    }
    if (!Array.isArray(payload) || payload.length === 0 || payload.length > 100) {
      return failure(resendError(400, "validation_error", "A batch is an array of 1 to 100 emails."));
    }
    const permissive = honoursPermissive && headers["x-batch-validation"] === "permissive";
    const problems = payload.map((email) => validateEmail(email, true, refused));
    const first = problems.find(Boolean);
    if (first && !permissive) return failure(first);

    const data = payload.filter((_, index) => !problems[index]).map(accept);
    const errors = problems.flatMap((problem, index) => (problem ? [{ index, message: problem.message }] : []));
    return { status: 200, body: permissive ? { data, errors } : { data } };
  }

  async function sendAndHold(request: RecordedRequest) {
    const answer = send(request);
    const hold = holds.shift();
    hold?.arrive();
    await hold?.released;
    return answer;
  }

  async function sendOnce(request: RecordedRequest): Promise<Answer> {
    const key = request.idempotencyKey;
    if (key === undefined) return sendAndHold(request);
    if (key.length < 1 || key.length > 256) {
      return failure(resendError(400, "invalid_idempotency_key", "The key must have 1 to 256 characters."));
    }
    const payload = request.path + request.body;
    const at = request.at.getTime();
    const earlier = keys.get(key);
    if (earlier && at - earlier.at < KEY_LIFETIME_MS) {
      if (earlier.payload !== payload) {
        return failure(resendError(409, "invalid_idempotent_request", "This key was used with another payload."));
      }
      return earlier.answer ?? failure(resendError(409, "concurrent_idempotent_requests", "This key is in progress."));
    }
    keys.set(key, { payload, at });
    const answer = await sendAndHold(request);
    keys.set(key, { payload, at, answer });
    return answer;
  }

  async function answerTo(request: RecordedRequest, method?: string): Promise<Answer | undefined> {
    const { authorization } = request.headers;
    if (!authorization) return failure(resendError(401, "missing_api_key", "Missing API key."));
    if (authorization !== `Bearer ${apiKey}`) return failure(FAULTS.unauthorized);

    const at = request.at.getTime();
    admitted = admitted.filter((time) => time <= at && at - time < 1000);
    if (admitted.length >= requestsPerSecond) return failure(FAULTS["rate-limit"]);
    admitted.push(at);

    const fault = faults.shift();
    if (fault === "drop") return undefined;
    if (fault && fault !== "accept-then-drop") return failure(FAULTS[fault]);
    const isDomain = request.path.startsWith("/domains");
    const answer = isDomain ? domains.answer(method, request.path, request.body) : await sendOnce(request);
    return fault ? undefined : answer;
  }

  const server = createServer(async (incoming, response) => {
    const body = await text(incoming).catch(() => undefined);
    if (body === undefined) return;
    const { headers, url: path = "" } = incoming;
    const request: RecordedRequest = {
      path,
      headers,
      body,
      idempotencyKey: headers["idempotency-key"]?.toString(),
      at: clock.now(),
    };
    requests.push(request);

    const known =
      path.startsWith("/domains") || (incoming.method === "POST" && ["/emails", "/emails/batch"].includes(path));
    const answer = known
      ? await answerTo(request, incoming.method)
      : failure(resendError(404, "not_found", "No such endpoint."));
    if (!answer) return void response.destroy();
    request.status = answer.status;
    response.writeHead(answer.status, {
      "content-type": "application/json",
      "ratelimit-limit": requestsPerSecond,
      "ratelimit-remaining": Math.max(0, requestsPerSecond - admitted.length),
      "ratelimit-reset": 1,
      ...(answer.body === FAULTS["rate-limit"] && { "retry-after": 1 }),
    });
    response.end(JSON.stringify(answer.body));
  });
  const { url, close } = await listenOnLoopback(server);

  return {
    url,
    close,
    emails,
    requests,
    domains,
    /** For `startTestApp({ resend })`. */
    config: { apiKey, baseUrl: url, requestsPerSecond },
    /** For `startInstall({ env })`. */
    env: { RESEND_API_KEY: apiKey, RESEND_BASE_URL: url, RESEND_REQUESTS_PER_SECOND: String(requestsPerSecond) },
    failNext: (fault: Fault, times = 1) => void faults.push(...Array<Fault>(times).fill(fault)),
    clearFaults: () => void faults.splice(0),
    refuse: (address: string) => void refused.add(address),
    ignorePermissiveMode: () => void (honoursPermissive = false),
    /** Accepts the next request's emails but delays the response until `release` is called. */
    holdNext() {
      let release = () => {};
      const released = new Promise<void>((resolve) => (release = resolve));
      const arrived = new Promise<void>((arrive) => holds.push({ arrive, released }));
      return { arrived, release };
    },
  };
}
