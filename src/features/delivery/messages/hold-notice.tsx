import { CirclePause } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "@/components/notice";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import type { Inputs, Outputs } from "@/features/platform/api/trpc";
import { capitalise, pluralise } from "@/flow/format-text";

type Hold = Outputs["usage"]["holds"]["items"][number];
type Decision = Inputs["usage"]["resolveHold"];

const HOLD_TEXT: Record<Hold["code"], { why: string; onRelease?: string }> = {
  resumed: {
    why: "They come from what built up during a suspension, and may be out of date. New messages are going out as usual.",
    onRelease: "Releasing all of them also lets the rest of that backlog send.",
  },
  limit: { why: "The month’s limit is reached. They go on when it is raised or the month turns." },
  brake: {
    why: "The brake has stopped their flow.",
    onRelease: "The brake stays on for new messages until a manager decides on it.",
  },
  coupon: { why: "Their coupon has no codes." },
  provider: { why: "Their provider cannot be used.", onRelease: "If it still refuses, they are held again." },
};

/** Without `decide`, the release and discard buttons are hidden. */
export function HoldNotice({
  hold,
  decide,
  action,
}: {
  hold: Hold;
  action?: ReactNode;
  decide?: (decision: Decision) => Promise<{ count: number }>;
}) {
  const { code, count, releasable, reason } = hold;
  const messages = count > 0 ? pluralise(count, "message") : "new messages";
  return (
    <Notice
      tone="amber"
      icon={CirclePause}
      role="status"
      action={action}
      title={`${capitalise(messages)} ${count === 1 ? "is" : "are"} held`}
    >
      {reason || HOLD_TEXT[code].why}
      {decide && (
        <div className="text-ink mt-2 flex gap-2">
          {releasable && (
            <ConfirmButton
              size="sm"
              question={`Release ${messages}?`}
              consequence={`They go out now, to those who have not opted out. ${HOLD_TEXT[code].onRelease ?? ""}`}
              confirmLabel="Release"
              action={async () =>
                `Released ${pluralise((await decide({ code, action: "release" })).count, "message")}.`
              }
            >
              Release
            </ConfirmButton>
          )}
          <ConfirmButton
            size="sm"
            danger
            question={`Discard ${messages}?`}
            consequence="They are never sent, and stay in the mailbox as skipped. This cannot be undone."
            confirmLabel="Discard"
            action={async () => `Discarded ${pluralise((await decide({ code, action: "discard" })).count, "message")}.`}
          >
            Discard
          </ConfirmButton>
        </div>
      )}
    </Notice>
  );
}
