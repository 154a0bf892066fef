import clsx from "clsx";
import { Clock, GitBranch, Hourglass, Mail, ShoppingBag, Split, UserCheck, Zap } from "lucide-react";
import { lazy, Suspense } from "react";
import { TONES } from "@/components/tones";
import type { NodeCard } from "./picture";

const AnyIcon = lazy(() => import("./any-icon"));

const COMMON = {
  clock: Clock,
  "git-branch": GitBranch,
  hourglass: Hourglass,
  mail: Mail,
  "shopping-bag": ShoppingBag,
  split: Split,
  "user-check": UserCheck,
  zap: Zap,
};
const isCommon = (name: string): name is keyof typeof COMMON => Object.hasOwn(COMMON, name);

export function NodeIcon({ icon, color }: Pick<NodeCard, "icon" | "color">) {
  const Icon = isCommon(icon) ? COMMON[icon] : undefined;
  return (
    <span className={clsx("grid size-8 shrink-0 place-items-center rounded-lg", TONES[color])}>
      {Icon ? (
        <Icon className="size-4" />
      ) : (
        <Suspense>
          <AnyIcon name={icon} className="size-4" />
        </Suspense>
      )}
    </span>
  );
}
