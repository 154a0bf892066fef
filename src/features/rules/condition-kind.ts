import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";
import type { JsonObject } from "@/flow/json";

export interface ConditionProps {
  /** One part of a rule, which may be half-written. */
  value: JsonObject;
  onChange: (value: JsonObject) => void;
  /** Whether the rule is judged inside a run, and so can read what started it. */
  inRun: boolean;
}

export interface ConditionKind {
  label: string;
  icon: LucideIcon;
  runOnly?: boolean;
  /** Whether a part of a rule is of this kind. The first kind that says so edits it. */
  matches: (part: JsonObject) => boolean;
  blank: JsonObject;
  /** What to do while the condition is not valid. */
  unfinished: string;
  Editor: ComponentType<ConditionProps>;
}
