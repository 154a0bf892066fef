import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/features/platform/api/trpc";
import { MultiPicker } from "@/features/platform/pickers/multi-picker";
import { Picker, type PickerProps } from "@/features/platform/pickers/picker";
import { capitalise, humaniseKey, pluralise } from "@/flow/format-text";
import { toText } from "@/flow/text/expression-operators";
import { useFields } from "./use-fields";

/** The category, event and attribute names found in the tenant's data. */
const useKnownNames = () => useQuery(useTRPC().builder.options.queryOptions());

/** The custom fields, which have a type, then the other attributes that contacts have. */
export function useAttributes() {
  const known = useKnownNames();
  const fields = useFields();
  const error = known.error ?? fields.error;
  if (!known.data || !fields.data) return { error };
  const samples = new Map(known.data.attributes.map(({ key, sample }) => [key, sample]));
  const typed = new Map(fields.data.map((field) => [field.key, field]));
  const attributes = [...new Set([...typed.keys(), ...samples.keys()])].map((key) => ({
    key,
    label: typed.get(key)?.label ?? capitalise(humaniseKey(key)),
    type: typed.get(key)?.type,
    queryType: typed.get(key)?.encryption?.queryType,
    sample: samples.get(key),
  }));
  return { attributes, error };
}

const asOption = (value: string) => ({ value, label: value });

export function CategoryPicker(props: PickerProps<string[]>) {
  const { data, error } = useKnownNames();
  const empty = "Categories appear here once products are imported or sold. Until then, type one.";
  const options = data?.categories.map(asOption);
  return <MultiPicker {...props} choices={{ options, error, empty, unlisted: "A category not sold yet" }} />;
}

export function EventPicker(props: PickerProps) {
  const { data, error } = useKnownNames();
  const options = data?.events.map(asOption);
  return <Picker {...props} choices={{ options, error, unlisted: "An event not received yet" }} />;
}

export function AttributePicker(props: PickerProps) {
  const { attributes, error } = useAttributes();
  const options = attributes?.map(({ key, label, sample }) => ({
    value: key,
    label,
    detail: toText(sample) && `Such as ${toText(sample)}`,
  }));
  const empty = "No contact has an attribute yet. Type the name that your shop will send.";
  return <Picker {...props} choices={{ options, error, empty, unlisted: "An attribute that no contact has yet" }} />;
}

export function TagPicker(props: PickerProps) {
  const { data, error } = useQuery(useTRPC().contacts.tags.queryOptions({}));
  const options = data?.items.map(({ tag, count }) => ({
    value: tag,
    label: tag,
    detail: pluralise(count, "contact"),
  }));
  const empty = "Nobody has a tag yet. Type one.";
  return <Picker {...props} choices={{ options, error, empty, unlisted: "A tag that nobody has yet" }} />;
}

export function TimezonePicker(props: PickerProps) {
  const zones = [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])];
  const options = zones.map((value) => ({ value, label: value.replaceAll("_", " ") }));
  return <Picker {...props} choices={{ options, unlisted: "Another name for a time zone" }} />;
}
