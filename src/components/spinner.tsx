import { LoaderCircle } from "lucide-react";

export function Spinner({ label }: { label: string }) {
  return (
    <p role="status" className="text-muted flex items-center justify-center gap-2 py-6">
      <LoaderCircle className="size-4 animate-spin" />
      {label}
    </p>
  );
}
