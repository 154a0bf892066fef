import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/features/api/trpc";
import { toText } from "@/flow/text/expression-operators";
import { capitalised, spaced } from "@/flow/words";
import { MultiPicker } from "./multi-picker";
import { Picker, type PickerProps } from "./picker";

/** The categories, events and attributes that the tenant's own data holds. */
export const useKnownNames = () => useQuery(useTRPC().builder.options.queryOptions());

const asOption = (value: string) => ({ value, label: value });

export function CategoryPicker(props: PickerProps<string[]>) {
  const { data, error } = useKnownNames();
  const empty = "Categories appear here once something in them is sold. Until then, type one.";
  const options = data?.categories.map(asOption);
  return <MultiPicker {...props} choices={{ options, error, empty, unlisted: "A category not sold yet" }} />;
}

export function EventPicker(props: PickerProps) {
  const { data, error } = useKnownNames();
  const options = data?.events.map(asOption);
  return <Picker {...props} choices={{ options, error, unlisted: "An event not received yet" }} />;
}

export function AttributePicker(props: PickerProps) {
  const { data, error } = useKnownNames();
  const options = data?.attributes.map(({ key, sample }) => ({
    value: key,
    label: capitalised(spaced(key)),
    detail: toText(sample) && `Such as ${toText(sample)}`,
  }));
  const empty = "No contact has an attribute yet. Type the name that your shop will send.";
  return <Picker {...props} choices={{ options, error, empty, unlisted: "An attribute that no contact has yet" }} />;
}

export function TimezonePicker(props: PickerProps) {
  const zones = [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])];
  const options = zones.map((value) => ({ value, label: value.replaceAll("_", " ") }));
  return <Picker {...props} choices={{ options, unlisted: "Another name for a time zone" }} />;
}
