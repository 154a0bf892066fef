import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/** Seconds of processor time. */
export interface CpuTimes {
  app: number;
  postgres: number;
  benchmark: number;
  /**
   * CPU steal time: what the hypervisor gave to other virtual machines. A high value makes a measurement unreliable.
   */
  stolen: number;
}

const TICKS_PER_SECOND = 100;

function read(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** A process's parent pid and its CPU time, including that of its exited children. */
function statOf(pid: number): { parent: number; seconds: number } {
  const fields = read(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, "")
    .split(" ")
    .map(Number);
  return {
    parent: fields[1] ?? 0,
    seconds: fields.slice(11, 15).reduce((sum, ticks) => sum + ticks, 0) / TICKS_PER_SECOND,
  };
}

/** A process and those that it started. */
function familyOf(pid: number): number[] {
  const all = readdirSync("/proc").map(Number);
  return [pid, ...all.filter((other) => other > 0 && statOf(other).parent === pid)];
}

const secondsOf = (pid: number): number => familyOf(pid).reduce((sum, member) => sum + statOf(member).seconds, 0);

/** Reads the CPU and memory use of the app and Postgres from Linux's /proc. */
export class Meter {
  private readonly postmaster: number;

  constructor(
    private readonly app: number,
    dataDir: string,
  ) {
    this.postmaster = Number.parseInt(read(path.join(dataDir, "postgres", "postmaster.pid")));
  }

  cpu(): CpuTimes {
    const { user, system } = process.cpuUsage();
    return {
      app: secondsOf(this.app),
      postgres: secondsOf(this.postmaster),
      benchmark: (user + system) / 1e6,
      stolen: Number(read("/proc/stat").split(/\s+/)[8]) / TICKS_PER_SECOND,
    };
  }

  cpuSince(earlier: CpuTimes): CpuTimes {
    const { app, postgres, benchmark, stolen } = this.cpu();
    return {
      app: app - earlier.app,
      postgres: postgres - earlier.postgres,
      benchmark: benchmark - earlier.benchmark,
      stolen: stolen - earlier.stolen,
    };
  }

  /** The resident memory of all the app's processes in MB: now, and the sum of each one's highest. */
  memory(): { now: number; peak: number } {
    const statuses = familyOf(this.app).map((pid) => read(`/proc/${pid}/status`));
    const field = (name: string): number =>
      statuses.reduce((sum, status) => sum + Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)?.[1] ?? 0), 0) /
      1_024;
    return { now: field("VmRSS"), peak: field("VmHWM") };
  }
}
