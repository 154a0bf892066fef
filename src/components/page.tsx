import { ChevronLeft } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

interface PageProps {
  title: string;
  badge?: ReactNode;
  description?: ReactNode;
  back?: { href: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, badge, description, back, actions, children }: PageProps) {
  return (
    <div className="mx-auto flex w-full max-w-300 flex-col gap-5 px-4 py-5 sm:px-8 sm:py-8">
      <header>
        {back && (
          <Link
            href={back.href}
            className="text-muted hover:text-ink mb-2 -ml-1 inline-flex h-6 items-center gap-0.5 rounded-sm text-sm"
          >
            <ChevronLeft className="size-4" />
            {back.label}
          </Link>
        )}
        <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
          <div className="min-w-0 flex-1 basis-72">
            <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
              <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
              {badge}
            </div>
            {description && <p className="text-muted mt-1 wrap-anywhere">{description}</p>}
          </div>
          {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
        </div>
      </header>
      {children}
    </div>
  );
}
