import { useQuery } from "@tanstack/react-query";
import { Card } from "@/components/card";
import { Loaded } from "@/features/api/loaded";
import { useTRPC } from "@/features/api/trpc";
import { FlowPicture } from "@/features/canvas/flow-picture";
import type { Version } from "@/features/versions/describe-changes";
import { VersionDiff } from "@/features/versions/version-diff";
import { NodeSettings } from "./node-settings";

/** Only a request that is still open is compared: after that, the live version is no longer what it would replace. */
export function VersionInQuestion({
  flowId,
  picture,
  pending,
}: {
  flowId: string;
  picture: Version;
  pending: boolean;
}) {
  const query = useQuery(useTRPC().flows.get.queryOptions({ id: flowId }));
  return (
    <>
      <Loaded query={query}>
        {({ live }) =>
          live && pending ? (
            <Card title={`What changes from version ${live.version}`}>
              <VersionDiff before={live} after={picture} labels={["Live now", "Submitted"]} />
            </Card>
          ) : (
            <Card title="The version submitted">
              <FlowPicture definition={picture.definition} cards={picture.cards} />
            </Card>
          )
        }
      </Loaded>
      <NodeSettings picture={picture} />
    </>
  );
}
