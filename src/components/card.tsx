import clsx from "clsx";
import type { ReactNode } from "react";

interface CardProps {
  title?: string;
  description?: ReactNode;
  action?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Card({ title, description, action, className, children }: CardProps) {
  return (
    <section className={clsx("bg-surface shadow-card min-w-0 overflow-hidden rounded-xl border", className)}>
      {title && (
        <div className="flex min-h-13 flex-wrap items-center justify-between gap-x-4 gap-y-2 border-b px-4 py-2.5">
          <div className="min-w-0 flex-1 basis-40">
            <h2 className="font-semibold">{title}</h2>
            {description && <p className="text-muted mt-0.5 text-sm">{description}</p>}
          </div>
          {action}
        </div>
      )}
      {children}
    </section>
  );
}
