import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { Button } from "@/components/button";
import { ChoiceButton } from "@/components/choice-button";
import { Dialog } from "@/components/dialog";
import { Failure } from "@/features/api/failure";
import { Loaded } from "@/features/api/loaded";
import { useTRPC } from "@/features/api/trpc";
import { NodeIcon } from "@/features/canvas/node-icon";
import { useTenant } from "@/features/shell/tenant-context";

function StarterDialog({ onClose }: { onClose: () => void }) {
  const trpc = useTRPC();
  const router = useRouter();
  const { href } = useTenant();
  const starters = useQuery(trpc.starters.list.queryOptions());
  const create = useMutation(
    trpc.starters.create.mutationOptions({ onSuccess: ({ id }) => router.push(href(`/flows/${id}`)) }),
  );
  const busy = create.isPending || create.isSuccess;
  return (
    <Dialog
      title="New flow"
      description="Start from a ready-made flow. It stays a draft until you publish it."
      onClose={onClose}
    >
      <Loaded query={starters}>
        {({ items }) => (
          <div className="grid gap-2">
            {items.map(({ key, name, description, icon }) => (
              <ChoiceButton
                key={key}
                icon={<NodeIcon icon={icon} color="violet" />}
                label={name}
                description={description}
                disabled={busy}
                busy={busy && create.variables.key === key}
                onClick={() => create.mutate({ key })}
              />
            ))}
          </div>
        )}
      </Loaded>
      <Failure error={create.error} />
    </Dialog>
  );
}

export function NewFlowButton() {
  const [open, setOpen] = useState(false);
  if (!useTenant().atLeast("marketer")) return null;
  return (
    <>
      <Button variant="primary" icon={Plus} onClick={() => setOpen(true)}>
        New flow
      </Button>
      {open && <StarterDialog onClose={() => setOpen(false)} />}
    </>
  );
}
