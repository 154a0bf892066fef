import type { ChildProcess } from "node:child_process";

export function signalWhenOrphaned(child: ChildProcess, signal: "INT" | "KILL", options?: { group?: boolean }): void;
export function describeProcess(pid: number): { started: string; command: string } | undefined;
