import type { Figures } from "./figures";
import type { RigOptions } from "./rig";

export interface Scenario {
  title: string;
  /** An environment variable without which it is skipped. */
  needs?: string;
  /** `share` is of its full size. */
  run(share: number, options: RigOptions & { orders?: string }): Promise<Figures>;
}
