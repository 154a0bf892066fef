"use client";

import { Card } from "@/components/card";
import { Page } from "@/components/page";
import { TestPurchaseButton } from "@/features/test-purchase/test-purchase-button";
import { FlowList } from "./flow-list";

export function FlowsScreen() {
  return (
    <Page
      title="Flows"
      description="What happens after someone buys or acts, step by step."
      actions={<TestPurchaseButton />}
    >
      <Card>
        <FlowList />
      </Card>
    </Page>
  );
}
