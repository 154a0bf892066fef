import { execFile } from "node:child_process";

/** Runs a program to its end, and gives all that it printed. */
export function runCommand(command, args, options) {
  return new Promise<{ code: number; output: string }>((resolve) =>
    execFile(command, args, { maxBuffer: Infinity, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? 1) : 0, output: stdout + stderr }),
    ),
  );
}

export async function commitAll(cwd, ...flags) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "--all", ...flags], [...identity, "commit", "--message=Save"]]) {
    const { code, output } = await runCommand("git", args, { cwd });
    if (code !== 0) throw new Error(output);
  }
}
