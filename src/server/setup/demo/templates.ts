const GREETING = "<p>Hello {{ contact.firstName | default: 'there' }},</p>";

const ORDER_TABLE = `<table role="presentation" width="100%" style="border-collapse: collapse; margin: 16px 0">
      {%- for item in order.items %}
      <tr>
        <td style="padding: 8px 0; border-bottom: 1px solid #e7e2d8">{{ item.quantity }} × {{ item.name | default: 'Item' }}</td>
        <td align="right" style="border-bottom: 1px solid #e7e2d8">{{ item.price | times: item.quantity | money }}</td>
      </tr>
      {%- endfor %}
      <tr>
        <td style="padding: 8px 0"><strong>Total</strong></td>
        <td align="right"><strong>{{ order.total | money }}</strong></td>
      </tr>
    </table>`;

function button(label: string, path: string): string {
  const style =
    "display: inline-block; padding: 12px 20px; border-radius: 6px; background: #2f5d50; color: #ffffff; text-decoration: none";
  return `<p><a href="https://shop.example.com/${path}" style="${style}">${label}</a></p>`;
}

function template(name: string, subject: string, heading: string, ...blocks: string[]) {
  const body = `<div style="padding: 24px 12px; background: #f6f3ec; color: #2b2a27; font: 16px/1.55 Helvetica, Arial, sans-serif">
  <div style="max-width: 520px; margin: 0 auto; padding: 32px; border-radius: 10px; background: #ffffff">
    <p style="margin: 0; color: #2f5d50; font-weight: bold">Kettle &amp; Leaf</p>
    <h1 style="margin: 12px 0 20px; font: 26px/1.25 Georgia, serif">${heading}</h1>
    ${[GREETING, ...blocks].join("\n    ")}
    <p style="margin: 28px 0 0; color: #6b675e; font-size: 13px">Kettle &amp; Leaf is a made-up shop, and this is a demo email.</p>
  </div>
</div>`;
  return { name, subject, body, bodyType: "html" as const };
}

export const TEMPLATES = {
  thanks: template(
    "Thank you",
    "Thank you for your order, {{ contact.firstName | default: 'friend' }}",
    "Put the kettle on",
    "<p>We are packing order {{ order.id }} now. This is what will be in the box:</p>",
    ORDER_TABLE,
    "<p>If anything is not as you hoped, reply to this email and we will put it right.</p>",
  ),
  teaGuide: template(
    "Tea brewing guide",
    "Three ways to get more from your tea",
    "A better cup, from the same leaves",
    "<p><strong>Mind the water.</strong> Black and herbal teas like it boiling. Green tea is sweeter if you let the kettle stand for five minutes.</p>",
    "<p><strong>Give the leaves room.</strong> A pot or a wide basket lets them open.</p>",
    "<p><strong>Steep them again.</strong> Good leaves have a second cup in them.</p>",
    button("Read the whole guide", "guides/tea"),
  ),
  coffeeGuide: template(
    "Coffee brewing guide",
    "Your coffee is at its best this week",
    "Rested and ready",
    "<p>Start with 15 g of coffee to 250 g of water, and grind just before you brew.</p>",
    "<p>If it tastes sour, grind finer. If it tastes bitter, grind coarser. Change one thing at a time.</p>",
    button("See our recipes", "guides/coffee"),
  ),
  vipInvitation: template(
    "VIP tasting invitation",
    "A first taste of the new harvest",
    "We saved you some",
    "<p>You are one of our most loyal customers, so you get to try the new harvest a week before anyone else.</p>",
    "<p>Choose any three samples and we will send them with our compliments.</p>",
    button("Choose my samples", "tasting"),
  ),
  checkoutReminder: template(
    "Checkout reminder",
    "You left something on the counter",
    "Still thinking it over?",
    "<p>We have kept your basket just as you left it, with {{ event.properties.products[0].name | default: 'your choice' }} on top.</p>",
    button("Back to my basket", "basket"),
  ),
};

export type TemplateIds = Record<keyof typeof TEMPLATES, string>;
