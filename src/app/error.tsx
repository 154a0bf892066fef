"use client";

import { Standalone } from "@/components/standalone";
import { ErrorState } from "@/components/states";

export default function ErrorPage() {
  return (
    <Standalone title="Something went wrong">
      <ErrorState message="This page could not be shown. Your flows keep running." onRetry={() => location.reload()} />
    </Standalone>
  );
}
