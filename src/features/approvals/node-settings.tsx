import { Card } from "@/components/card";
import { DataView } from "@/components/data-view";
import { Disclosure } from "@/components/disclosure";
import type { Approval } from "./approval-status";

/** A card's sentence leaves things out, such as an email's words, and a manager approves those too. */
export function NodeSettings({ picture }: { picture: NonNullable<Approval["picture"]> }) {
  const settings = new Map(picture.definition.nodes.map(({ id, config }) => [id, config]));
  return (
    <Card title="Each step’s settings in full">
      <ul className="divide-y">
        {picture.cards.map(({ id, summary }) => (
          <li key={id} className="px-4 py-2.5 whitespace-pre-wrap">
            <Disclosure summary={summary}>
              <DataView value={settings.get(id)} />
            </Disclosure>
          </li>
        ))}
      </ul>
    </Card>
  );
}
