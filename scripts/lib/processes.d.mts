export function describeProcess(pid: number): { started: string; command: string } | undefined;
