import { html } from "hono/html";
import type { PreferenceChoice, Preferences } from "../preferences";
import type { PublicPage } from "./public-page";

const CONFIRMATIONS: Partial<Record<PreferenceChoice["kind"], string>> = {
  subscribe: "You are subscribed again.",
  topics: "Your choices are saved.",
};

function topicsForm(topics: Preferences["topics"]): PublicPage["body"] {
  const boxes = topics.map(
    ({ id, name, description, wanted }) =>
      html`<label class="topic">
        <input type="checkbox" name="wanted" value="${id}" ${wanted && "checked"} />
        <span>${name}${description && html`<small>${description}</small>`}</span>
      </label>`,
  );
  return html`<form method="post">
    <input type="hidden" name="shown" value="${topics.map(({ id }) => id).join()}" />
    <fieldset>
      <legend>Send me</legend>
      ${boxes}
    </fieldset>
    <button class="primary" name="choice" value="topics">Save my choices</button>
  </form>`;
}

const ERASED_PAGE: PublicPage = {
  title: "There is nothing more to do",
  body: html`<p>We have erased your details, and stopped all messages to your address.</p>
    <p>If you have since asked to hear from us again, use the link in a newer email to unsubscribe.</p>`,
};

export function preferencePage(preferences: Preferences | null, chosen?: PreferenceChoice["kind"]): PublicPage {
  if (!preferences) return ERASED_PAGE;
  const { address, channel, unsubscribed, suppressed, topics } = preferences;
  const noun = channel === "sms" ? "text" : "email";
  const done = chosen && CONFIRMATIONS[chosen];
  const blocked =
    suppressed &&
    html`<p class="notice">
      Every ${noun} to this ${channel === "sms" ? "number" : "address"} is blocked. If you want them again, ask us to
      lift the block.
    </p>`;
  if (unsubscribed)
    return {
      title: "You are unsubscribed",
      body: html`<p>
          We will send no more marketing ${channel === "sms" ? "texts" : "email"} to <strong>${address}</strong>. You
          may still get receipts and other messages about your orders.
        </p>
        ${blocked}
        <form method="post"><button name="choice" value="subscribe">Subscribe again</button></form>`,
    };
  const hasTopics = topics.length > 0;
  return {
    title: `Your ${noun} preferences`,
    body: html`<p>Choose what we send to <strong>${address}</strong>.</p>
      ${done && html`<p class="notice" role="status">${done}</p>`} ${blocked} ${hasTopics && topicsForm(topics)}
      <form method="post">
        <button class="${!hasTopics && "primary"}" name="choice" value="unsubscribe">Unsubscribe from all</button>
      </form>`,
  };
}

/** A POST that did not come from one of the page's buttons is treated as a mail client's one-click unsubscribe. */
export function readPreferenceChoice(fields: URLSearchParams): PreferenceChoice {
  const kind = fields.get("choice");
  if (kind === "topics") return { kind, shown: fields.get("shown")?.split(",") ?? [], wanted: fields.getAll("wanted") };
  if (kind === "subscribe" || kind === "unsubscribe") return { kind, source: "preference page" };
  return { kind: "unsubscribe", source: "one-click unsubscribe" };
}
