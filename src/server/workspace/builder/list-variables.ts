import { couponVariable, writesMessages } from "@/flow/coupons";
import { capitalise, humaniseKey, truncateText } from "@/flow/format-text";
import { buildVariables } from "@/flow/interpreter/build-variables";
import type { Program } from "@/flow/interpreter/program";
import type { RunState } from "@/flow/interpreter/run-state";
import { isObject } from "@/flow/json";
import { matchedIn, namesOf } from "@/flow/orders/matched-items";
import { toText } from "@/flow/text/expression-operators";
import { listCouponNames } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { loadPickerOptions } from "./load-options";
import { sampleAtNode, type SampleAtNodeInput } from "./sample-at-node";

const MAX_DEPTH = 4;
const MAX_PER_GROUP = 60;

interface Variable {
  group: string;
  label: string;
  /** The expression to put between `{{` and `}}`. */
  path: string;
  sample: string;
  /** Some runs will have no value for it, so a message should give it a fallback. */
  mayBeMissing: boolean;
}

const propertyAccessor = (key: string): string => (/^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`);

function flatten(value: unknown, path: string, labelParts: string[]): Pick<Variable, "label" | "path" | "sample">[] {
  const own = { path, label: capitalise(labelParts.join(" ")), sample: truncateText(toText(value), 60) };
  if (labelParts.length >= MAX_DEPTH) return [own];
  if (Array.isArray(value))
    return [own, ...(value.length ? flatten(value[0], `${path}[0]`, ["first of", ...labelParts]) : [])];
  if (!isObject(value)) return [own];
  return Object.entries(value).flatMap(([key, child]) =>
    flatten(child, path + propertyAccessor(key), key === "attributes" ? labelParts : [...labelParts, humaniseKey(key)]),
  );
}

/** Lists the variables of every branch, not only the one that the sample matches. */
function matchedVariables(program: Program, run: RunState): Variable[] {
  const matched = matchedIn(run);
  if (!matched) return [];
  const toVariable = (
    label: string,
    path: string,
    sample: string | null | undefined,
    mayBeMissing: boolean,
  ): Variable => ({
    group: "Matched items",
    label,
    path: `matched${path}`,
    sample: truncateText(sample ?? "", 60),
    mayBeMissing,
  });
  const exits = run.context.trail.flatMap(({ nodeId, branches }) => {
    const split = branches && program.nodes.get(nodeId)?.implementation;
    return split ? split.type.exits(split.settings.unresolved).filter(({ id }) => id !== "other") : [];
  });
  return [
    toVariable("Names of the items", ".names", matched.names, true),
    toVariable("First item", ".items[0].name", matched.items[0]?.name, true),
    toVariable("List of the items", ".items", matched.names, false),
    toVariable("List of every branch’s items", ".all", namesOf(matched.all), false),
    ...[...new Map(exits.map(({ id, label }) => [id, label]))].flatMap(([id, label]) => {
      const items = Object.hasOwn(matched.branches, id) ? (matched.branches[id] ?? []) : [];
      return [
        toVariable(`${label}: first item`, `.branches${propertyAccessor(id)}[0].name`, items[0]?.name, true),
        toVariable(`${label}: list of items`, `.branches${propertyAccessor(id)}`, namesOf(items), true),
      ];
    }),
  ];
}

async function couponVariables(scope: TenantScope, program: Program, nodeId: string): Promise<Variable[]> {
  if (!writesMessages(program.nodes.get(nodeId)?.implementation?.type)) return [];
  return (await listCouponNames(scope)).map(({ key, name, sample }) => ({
    group: "Coupon codes",
    label: name,
    path: couponVariable(key),
    sample,
    mayBeMissing: false,
  }));
}

/** What a node's settings can read, with values from the sample. */
export async function listVariables(scope: TenantScope, input: SampleAtNodeInput): Promise<{ variables: Variable[] }> {
  const { program, run, runContext } = await sampleAtNode(scope, input);
  const runVariables = buildVariables(run.trigger, run.context, runContext);
  const group = (title: string, path: string, value: unknown, mayBeMissing: boolean): Variable[] =>
    value
      ? flatten(value, path, [])
          .slice(0, MAX_PER_GROUP)
          .map((variable) => ({ ...variable, group: title, mayBeMissing }))
      : [];

  const { contact, tenant } = runContext;
  const known = Object.fromEntries((await loadPickerOptions(scope)).attributes.map(({ key, sample }) => [key, sample]));
  const person = contact && {
    firstName: contact.firstName,
    lastName: contact.lastName,
    email: contact.email,
    phone: contact.phone,
    attributes: { ...known, ...contact.attributes },
  };
  return {
    variables: [
      ...group("Contact", "contact", person, true),
      ...group("Order", "order", run.trigger.order, false),
      ...matchedVariables(program, run),
      ...(run.trigger.order ? [] : group("Trigger", "trigger", runVariables.trigger, true)),
      ...run.context.trail.flatMap(({ nodeId, data }) =>
        group(
          program.nodes.get(nodeId)?.implementation?.type.label ?? nodeId,
          `nodes${propertyAccessor(nodeId)}`,
          data,
          false,
        ),
      ),
      ...(await couponVariables(scope, program, input.nodeId)),
      ...group("Variables", "variables", run.context.variables, false),
      ...group("Shop", "tenant", { name: tenant.name, currency: tenant.currency }, false),
    ],
  };
}
