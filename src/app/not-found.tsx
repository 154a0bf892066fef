import { Compass } from "lucide-react";
import { ButtonLink } from "@/components/button";
import { Standalone } from "@/components/standalone";
import { EmptyState } from "@/components/states";

export default function NotFound() {
  return (
    <Standalone title="Page not found">
      <EmptyState
        icon={Compass}
        title="There is nothing at this address"
        action={<ButtonLink href="/">Go to Home</ButtonLink>}
      >
        The link may be mistyped or out of date.
      </EmptyState>
    </Standalone>
  );
}
