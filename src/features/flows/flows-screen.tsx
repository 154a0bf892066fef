"use client";

import { Card } from "@/components/card";
import { Page } from "@/components/page";
import { TestPurchaseButton } from "@/features/test-purchase/test-purchase-button";
import { FlowList } from "./flow-list";
import { NewFlowButton } from "./new-flow-button";

export function FlowsScreen() {
  return (
    <Page
      title="Flows"
      description="What happens after someone buys or acts, step by step."
      actions={
        <>
          <TestPurchaseButton />
          <NewFlowButton />
        </>
      }
    >
      <Card>
        <FlowList />
      </Card>
    </Page>
  );
}
