import type { Outputs } from "@/features/api/trpc";

export type Connection = Outputs["connections"]["list"]["items"][number];
export type ConnectionType = Outputs["connections"]["types"][number];
