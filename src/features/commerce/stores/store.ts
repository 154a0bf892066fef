import type { StatusStyle } from "@/components/badge";
import type { Outputs } from "@/features/platform/api/trpc";

export type Store = Outputs["stores"]["get"];
export type StoreType = Outputs["stores"]["types"][number];
export type StoreForm = NonNullable<StoreType["form"]>;
type Delivery = Outputs["stores"]["deliveries"]["items"][number];

export const OUTCOMES: Record<Delivery["outcome"], StatusStyle> = {
  accepted: { label: "Recorded", tone: "green" },
  repeat: { label: "Repeat", tone: "slate" },
  ignored: { label: "Skipped", tone: "amber" },
  postponed: { label: "Put off", tone: "amber" },
  unreadable: { label: "Unreadable", tone: "rose" },
  untrusted: { label: "Refused", tone: "rose" },
  ping: { label: "Check", tone: "blue" },
};

export const HEALTH: Record<Store["health"]["status"], StatusStyle> = {
  healthy: { label: "Healthy", tone: "green" },
  importing: { label: "Importing", tone: "blue" },
  waiting: { label: "Not set up yet", tone: "slate" },
  attention: { label: "Needs a look", tone: "amber" },
  broken: { label: "Not working", tone: "rose" },
};

export const CONNECT_PROMISE =
  "Millrace sets up its webhooks, and brings in your products, customers and past orders. Those start no flow.";
