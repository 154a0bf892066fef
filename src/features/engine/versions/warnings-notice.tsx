import { useQuery } from "@tanstack/react-query";
import { TriangleAlert } from "lucide-react";
import { Notice } from "@/components/notice";
import { useTRPC } from "@/features/platform/api/trpc";

/** What in a flow's draft is valid, but cannot work with this shop's data. */
export function WarningsNotice({ flowId: id }: { flowId: string }) {
  const { data } = useQuery(useTRPC().flows.warnings.queryOptions({ id }, { gcTime: 0 }));
  if (!data?.warnings.length) return null;
  return (
    <Notice tone="amber" icon={TriangleAlert} role="status" title="This may not do what you mean">
      {data.warnings.map(({ message }, index) => (
        <p key={index} className="mt-1">
          {message}
        </p>
      ))}
    </Notice>
  );
}
