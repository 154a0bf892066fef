/** "Mon 4 Jan 2027, 09:00", as a clock in that zone would show it. */
export function formatInZone(moment: Date | string, timeZone: string): string {
  const date = new Date(moment);
  const day = date.toLocaleDateString("en-GB", {
    timeZone,
    weekday: "short",
    day: "numeric",
    month: "short",
    year: "numeric",
  });
  return `${day.replace(",", "")}, ${date.toLocaleTimeString("en-GB", { timeZone, timeStyle: "short" })}`;
}
