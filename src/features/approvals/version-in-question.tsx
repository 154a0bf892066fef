import { Card } from "@/components/card";
import { FlowPicture } from "@/features/canvas/flow-picture";
import type { Version } from "@/features/versions/describe-changes";
import { VersionDiff } from "@/features/versions/version-diff";

interface VersionInQuestionProps {
  earlier: (Version & { version: number }) | null;
  picture: Version;
  pending: boolean;
}

export function VersionInQuestion({ earlier, picture, pending }: VersionInQuestionProps) {
  if (!earlier) {
    return (
      <Card title="The version submitted">
        <FlowPicture definition={picture.definition} cards={picture.cards} />
      </Card>
    );
  }
  return (
    <Card title={`What changes from version ${earlier.version}`}>
      <VersionDiff before={earlier} after={picture} labels={[pending ? "Live now" : "Live then", "Submitted"]} />
    </Card>
  );
}
