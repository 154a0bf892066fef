import type { WakeUp } from "@/server/platform/for-entry";
import type { Settings } from "./settings";

export interface ThreadData {
  settings: Settings;
  databaseUrl: string;
}

export interface PlainRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body: ArrayBuffer | null;
}

interface PlainResponse {
  status: number;
  headers: [string, string][];
  body: ArrayBuffer;
}

/** What the main thread can ask of a worker thread, and what each question is answered with. */
export interface ThreadCalls {
  start(): Promise<void>;
  handleRequest(request: PlainRequest): Promise<PlainResponse>;
  collectMetrics(): Promise<object[]>;
  problems(): Promise<string[]>;
  stop(): Promise<void>;
}

export type ToThread =
  { wakeUps: [tenantId: string, wakeUp: WakeUp][] } | { id: number; name: keyof ThreadCalls; argument?: PlainRequest };

export type FromThread = { id: number } & ({ result: unknown } | { error: unknown });
