import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** Describes a live process. Its start time tells it from a later process with the same id. */
export function describeProcess(pid) {
  return process.platform === "linux" ? fromProc(pid) : fromPs(pid);
}

function fromProc(pid) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (fields[0] === "Z") return undefined;
    return { started: fields[19], command: readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ") };
  } catch {
    return undefined;
  }
}

function fromPs(pid) {
  const env = { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" };
  const { stdout } = spawnSync("ps", ["-ww", "-o", "state=,lstart=,command=", "-p", String(pid)], { env });
  const [state, ...words] = String(stdout).trim().split(/\s+/);
  if (!state || state.startsWith("Z")) return undefined;
  return { started: words.slice(0, 5).join("").replaceAll(":", ""), command: words.slice(5).join(" ") };
}
