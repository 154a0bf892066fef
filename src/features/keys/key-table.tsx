import { useMutation } from "@tanstack/react-query";
import { Badge } from "@/components/badge";
import { CopyButton } from "@/components/copy-button";
import { Table } from "@/components/table";
import { Time } from "@/components/time";
import { ConfirmButton } from "@/features/api/confirm-button";
import { useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { KEY_KINDS, type Key } from "./key-kinds";

function KeyActions({ id, name, kind, visible, revokedAt }: Key) {
  const { atLeast } = useTenant();
  const revoke = useMutation(useTRPC().keys.revoke.mutationOptions());
  if (revokedAt) return <Badge>Revoked</Badge>;
  return (
    <div className="flex flex-col items-end justify-end gap-2 sm:flex-row">
      {kind === "write" && <CopyButton text={visible} what={name} />}
      {atLeast("owner") && (
        <ConfirmButton
          size="sm"
          danger
          aria-label={`Revoke ${name}`}
          question={`Revoke “${name}”?`}
          consequence={`${kind === "write" ? "Purchases and events sent with this key will be turned away" : "Anything that uses this key will lose access"} from now on. This cannot be undone.`}
          confirmLabel="Revoke key"
          action={() => revoke.mutateAsync({ id }).then(() => "The key is revoked.")}
        >
          Revoke
        </ConfirmButton>
      )}
    </div>
  );
}

export function KeyTable({ keys }: { keys: Key[] }) {
  return (
    <Table
      label="Keys"
      rows={keys}
      columns={[
        {
          header: "Key",
          cell: ({ name, kind, visible }) => (
            <>
              <div className="flex flex-wrap items-center gap-x-2 font-medium">
                {name}
                <Badge tone={kind === "api" ? "violet" : "teal"}>{KEY_KINDS[kind].label}</Badge>
              </div>
              <code className="text-muted mt-1 block text-xs">{kind === "api" ? `${visible}…` : visible}</code>
            </>
          ),
        },
        {
          header: "Created",
          secondary: true,
          cell: ({ createdAt }) => (
            <span className="text-muted">
              <Time value={createdAt} />
            </span>
          ),
        },
        { header: "Actions", hideHeader: true, alignEnd: true, cell: (key) => <KeyActions {...key} /> },
      ]}
    />
  );
}
