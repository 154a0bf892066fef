import type { ReactNode } from "react";
import { Card } from "@/components/card";
import { CodeBlock } from "@/components/code-block";
import { CopyButton } from "@/components/copy-button";
import { Notice } from "@/components/notice";
import { useTenant } from "@/features/platform/tenant-context";
import { SecretForm } from "./secret-form";
import type { Store, StoreType } from "./store";

function Step({ text, children }: { text: string; children?: ReactNode }) {
  return (
    <li className="before:bg-subtle before:text-muted flex gap-3 [counter-increment:step] before:grid before:size-6 before:shrink-0 before:place-items-center before:rounded-full before:text-xs before:font-medium before:content-[counter(step)]">
      <div className="grid min-w-0 flex-1 gap-2 pt-0.5">
        <p>{text}</p>
        {children}
      </div>
    </li>
  );
}

export function SetUpSteps({ store, guide }: { store: Store; guide: StoreType["guide"] }) {
  const { id, type, webhookUrl, topics, hasSecret, hasApiKey } = store;

  // Stripe lists its events by their codes, and the others in words.
  const names = topics.map(({ topic, label }) => (type === "stripe" ? topic : label));
  const canChange = useTenant().atLeast("manager");
  const state = (isSet: boolean) => (
    <p className="text-muted text-sm">{isSet ? "One is saved." : "A manager can enter it."}</p>
  );
  return (
    <Card title="Webhooks by hand">
      <ol className="grid gap-5 p-4 [counter-reset:step]">
        <Step text={guide.open} />
        <Step text={guide.topics}>
          <ul className="divide-y rounded-xl border">
            {names.map((name) => (
              <li key={name} className="flex items-center justify-between gap-2 py-1.5 pr-1.5 pl-3 text-sm">
                <span className="min-w-0 wrap-anywhere">{name}</span>
                <CopyButton text={name} what={name} />
              </li>
            ))}
          </ul>
        </Step>
        <Step text={guide.address}>
          <CodeBlock text={webhookUrl} what="webhook address" />
          {!webhookUrl.startsWith("https:") && (
            <Notice tone="amber">
              A store needs a public https address. Ask whoever runs Millrace to set APP_URL to one.
            </Notice>
          )}
        </Step>
        <Step text={guide.secret}>
          {canChange ? <SecretForm id={id} field="secret" isSet={hasSecret} /> : state(hasSecret)}
        </Step>
        {guide.apiKey && (
          <Step text={guide.apiKey}>
            {canChange ? <SecretForm id={id} field="apiKey" isSet={hasApiKey} /> : state(hasApiKey)}
          </Step>
        )}
        <Step text={guide.check} />
      </ol>
    </Card>
  );
}
