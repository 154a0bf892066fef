import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { Button } from "@/components/button";
import { ChoiceButton } from "@/components/choice-button";
import { Dialog } from "@/components/dialog";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { Loaded } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { ConnectionIcon } from "@/features/tenancy/connections/connection-icon";
import { ConnectForm } from "./connect-form";
import { CONNECT_PROMISE, type StoreType } from "./store";

function ConnectDialog({ onClose }: { onClose: () => void }) {
  const trpc = useTRPC();
  const router = useRouter();
  const { href } = useTenant();
  const [chosen, setChosen] = useState<StoreType>();
  const types = useQuery(trpc.stores.types.queryOptions());
  const create = useMutation(
    trpc.stores.create.mutationOptions({ onSuccess: ({ id }) => router.push(href(`/stores/${id}`)) }),
  );

  function setUpByHand({ type, label }: StoreType) {
    if (!create.isPending && !create.isSuccess) create.mutate({ type, name: label });
  }

  if (chosen?.form)
    return (
      <Dialog title={`Connect ${chosen.label}`} description={CONNECT_PROMISE} onClose={onClose}>
        <ErrorNotice error={create.error} />
        <ConnectForm type={chosen.type} form={chosen.form} onConnected={onClose}>
          <Button variant="ghost" busy={create.isPending} onClick={() => setUpByHand(chosen)}>
            Set up webhooks by hand
          </Button>
        </ConnectForm>
      </Dialog>
    );
  return (
    <Dialog title="Connect a store" description="Where do you sell?" onClose={onClose}>
      <Loaded query={types}>
        {(all) => (
          <div className="grid gap-2">
            {all.map((one) => (
              <ChoiceButton
                key={one.type}
                icon={<ConnectionIcon type={one.type} />}
                label={one.label}
                description={one.description}
                onClick={() => (one.form ? setChosen(one) : setUpByHand(one))}
              />
            ))}
            <ErrorNotice error={create.error} />
          </div>
        )}
      </Loaded>
    </Dialog>
  );
}

export function ConnectStore() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="primary" icon={Plus} onClick={() => setOpen(true)}>
        Connect a store
      </Button>
      {open && <ConnectDialog onClose={() => setOpen(false)} />}
    </>
  );
}
