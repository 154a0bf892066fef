import {
  Activity,
  Blocks,
  ChartColumn,
  ChartPie,
  FileText,
  FileUp,
  House,
  KeyRound,
  LayoutTemplate,
  type LucideIcon,
  Mail,
  Package,
  Plug,
  Route,
  ScrollText,
  Settings,
  Store,
  TicketPercent,
  UserCheck,
  Users,
  UsersRound,
  Workflow,
} from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { Badge } from "@/components/badge";
import { type Tenant, useTenant } from "@/features/platform/tenant-context";
import { PendingCount } from "./pending-count";
import { TenantSwitcher } from "./tenant-switcher";
import { UserMenu } from "./user-menu";

interface Section {
  path: string;
  label: string;
  icon: LucideIcon;
  role?: Tenant["role"];
}

const GROUPS: { title?: string; sections: Section[] }[] = [
  {
    sections: [
      { path: "", label: "Home", icon: House },
      { path: "/reports", label: "Reports", icon: ChartColumn },
      { path: "/approvals", label: "Approvals", icon: UserCheck },
    ],
  },
  {
    title: "Create",
    sections: [
      { path: "/flows", label: "Flows", icon: Workflow },
      { path: "/templates", label: "Templates", icon: LayoutTemplate },
      { path: "/coupons", label: "Coupons", icon: TicketPercent },
      { path: "/content", label: "Content", icon: FileText },
      { path: "/products", label: "Products", icon: Package },
    ],
  },
  {
    title: "Audience",
    sections: [
      { path: "/contacts", label: "Contacts", icon: Users },
      { path: "/segments", label: "Segments", icon: ChartPie },
      { path: "/imports", label: "Imports", icon: FileUp, role: "marketer" },
    ],
  },
  {
    title: "Activity",
    sections: [
      { path: "/runs", label: "Runs", icon: Route },
      { path: "/mailbox", label: "Mailbox", icon: Mail },
      { path: "/events", label: "Event log", icon: Activity },
    ],
  },
  {
    title: "Set up",
    sections: [
      { path: "/stores", label: "Stores", icon: Store, role: "marketer" },
      { path: "/connections", label: "Connections", icon: Plug, role: "marketer" },
      { path: "/keys", label: "Keys", icon: KeyRound, role: "marketer" },
      { path: "/team", label: "Team", icon: UsersRound },
      { path: "/audit", label: "Audit log", icon: ScrollText, role: "manager" },
      { path: "/steps", label: "Step library", icon: Blocks },
      { path: "/settings", label: "Settings", icon: Settings, role: "marketer" },
    ],
  },
];

export function Sidebar({ onNavigate }: { onNavigate?: () => void }) {
  const { tenant, href, atLeast } = useTenant();
  const pathname = usePathname();
  const isCurrent = (path: string) => (path ? pathname.startsWith(href(path)) : pathname === href(""));
  return (
    <div className="flex h-full flex-col gap-2 p-3">
      <TenantSwitcher />
      <nav aria-label="Main" className="-m-1 flex min-h-0 flex-1 flex-col gap-3 overflow-y-auto p-1">
        {GROUPS.map(({ title, sections }, index) => (
          <div key={index} role="group" aria-label={title} className="grid max-lg:gap-0.5">
            {title && (
              <p aria-hidden className="text-muted px-2.5 pb-1 text-xs">
                {title}
              </p>
            )}
            {sections
              .filter(({ role }) => !role || atLeast(role))
              .map(({ path, label, icon: Icon }) => (
                <Link
                  key={path}
                  href={href(path)}
                  onClick={onNavigate}
                  aria-current={isCurrent(path) ? "page" : undefined}
                  className="text-muted hover:bg-subtle hover:text-ink aria-[current]:bg-subtle aria-[current]:text-ink flex h-11 items-center gap-2.5 rounded-lg px-2.5 font-medium lg:h-7"
                >
                  <Icon className="size-4" />
                  <span className="flex-1">{label}</span>
                  {path === "/approvals" && <PendingCount />}
                </Link>
              ))}
          </div>
        ))}
      </nav>
      {tenant.demo && (
        <div className="px-1.5">
          <Badge tone="amber">Demo data</Badge>
          <p className="text-muted mt-1.5 text-xs [@media(max-height:60rem)]:sr-only">
            The customers are made up. No email leaves the mailbox.
          </p>
        </div>
      )}
      <UserMenu />
    </div>
  );
}
