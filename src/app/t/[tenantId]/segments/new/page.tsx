import { SegmentEditor } from "@/features/segments/segment-editor";

export const metadata = { title: "New segment" };

export default function Page() {
  return <SegmentEditor />;
}
