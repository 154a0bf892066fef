import { Button } from "@/components/button";
import { signInPath } from "@/features/auth/return-path";
import { signOut } from "@/features/auth/sign-out";
import { useTenant } from "@/features/shell/tenant-context";

/** In the demo one person plays every role, with the sign-in details that the first start printed. */
export function DemoManagerButton({ next }: { next: string }) {
  const { tenant, atLeast } = useTenant();
  if (!tenant.demo || atLeast("manager")) return null;
  return (
    <Button size="sm" variant="primary" onClick={() => signOut(signInPath(next))}>
      Sign in as the manager
    </Button>
  );
}
