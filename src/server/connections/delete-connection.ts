import { listed, quoted } from "@/flow/words";
import type { Scope } from "../db/scope";
import { found, Refusal } from "../refusal";
import { flowsUsing } from "./list-connections";

export async function deleteConnection(scope: Scope, input: { id: string }): Promise<{ id: string }> {
  const { id } = found(await scope.tx.connection.findFirst({ where: { id: input.id } }), "connection");
  const names = (await flowsUsing(scope, [id])).filter(({ live }) => live).map(({ name }) => quoted(name));
  if (names.length > 0)
    throw new Refusal(
      "CONFLICT",
      `This connection is used by ${listed(names, "and")}. Publish a version without it, and let earlier runs finish.`,
    );
  await scope.tx.connection.deleteMany({ where: { id } });
  return { id };
}
