import { Field, Input } from "@/components/field";
import { useDraft } from "@/features/schema-form/use-draft";
import { useTenant } from "@/features/shell/tenant-context";
import { fromClock, toClock } from "./local-moment";
import type { PickerProps } from "./picker";

export function MomentPicker({ label, hideLabel, help, error, value, onChange }: PickerProps) {
  const { timezone } = useTenant().tenant;
  const [clock, hold] = useDraft(value, () => toClock(value, timezone));
  const zone = `In your shop’s time zone, ${timezone.replaceAll("_", " ")}.`;
  return (
    <Field {...{ label, hideLabel, error }} help={help ? `${help} ${zone}` : zone}>
      {(control) => (
        <Input
          {...control}
          type="datetime-local"
          max="9999-12-31T23:59"
          className="min-w-0"
          value={clock}
          onChange={({ target }) => {
            const moment = fromClock(target.value, timezone);
            hold(target.value, moment);
            onChange(moment);
          }}
        />
      )}
    </Field>
  );
}
