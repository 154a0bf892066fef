import { Choice } from "@/components/choice";
import { useUrlChoice } from "@/features/platform/use-url-state";

const PERIODS = { "7": "Last 7 days", "30": "Last 30 days", "90": "Last 90 days", "365": "Last 365 days" };

export function useSalesDays(): number {
  return Number(useUrlChoice("days", PERIODS)[0] ?? 30);
}

export function SalesPeriod() {
  const [days = "30", setDays] = useUrlChoice("days", PERIODS);
  return <Choice label="Period of sales" options={PERIODS} value={days} onChange={setDays} />;
}
