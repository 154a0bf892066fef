import type { ConditionKind } from "./condition-kind";
import { attributeKind, contactKind, eventKind, orderKind } from "./kinds/fields";
import { purchasesKind } from "./kinds/purchases";
import { segmentKind } from "./kinds/segment";

/** In the order of the menu. A new kind of condition is one file and one entry here. */
export const CONDITION_KINDS: readonly ConditionKind[] = [
  segmentKind,
  purchasesKind,
  contactKind,
  attributeKind,
  orderKind,
  eventKind,
];
