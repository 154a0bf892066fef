import type { Outputs } from "@/features/api/trpc";

export type Segment = Outputs["segments"]["get"];
