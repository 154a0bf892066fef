import { expect, test } from "vitest";
import { foreignTagComplaints } from "@/flow/text/foreign-tags";

test.each([
  ["*|FNAME|*", "contact.firstName"],
  ["*|LNAME|*", "contact.lastName"],
  ["*|IF:FNAME|*", "{% if"],
  ["*%7CUNSUB%7C*", "unsubscribe link"],
  ["*|LIST:COMPANY|*", "tenant.name"],
  ["%%x%%", "contact.attributes"],
  ["%%First Name%%", "contact.firstName"],
  ["%%=v(@name)=%%", "instead"],
  ["%FIRSTNAME%", "contact.firstName"],
  ["%DEAL_TITLE%", "contact.attributes"],
  ["%EMAIL%", "contact.email"],
  ["%recipient.first_name%", "contact.firstName"],
  ["%firstname%", "contact.firstName"],
  ["[[x]]", "contact.attributes"],
  ["[[firstname]]", "contact.firstName"],
  ['[[FirstName OR "there"]]', "contact.firstName"],
  ["{$name}", "contact.firstName"],
  ["{$unsubscribe}", "unsubscribe link"],
  ["{!Contact.FirstName}", "contact.firstName"],
  ["${lastName}", "contact.lastName"],
  ["{contactfield=firstname|there}", "contact.firstName"],
  ["{first_name}", "contact.firstName"],
  ["[firstname,fallback=]", "contact.firstName"],
  ["[Name, fallback=friend]", "contact.firstName"],
  ["[First Name]", "contact.firstName"],
  ["[subscriber:lastname | default:x]", "contact.lastName"],
  ["$[FNAME|friend]$", "contact.firstName"],
  ["~Contact.FirstName~", "contact.firstName"],
  ["<unsubscribe>", "unsubscribe link"],
])("%s is named, with %s as the way out", (tag, advice) => {
  for (const source of [`Hi ${tag},`, `<a href="https://s.test/?a=%20&b=${tag}">{{ a }}</a>`]) {
    const complaints = foreignTagComplaints(source);
    expect(complaints).toEqual([expect.stringContaining(`“${tag}”`)]);
    expect(complaints[0]).toContain(advice);
  }
});

test("a tag is found behind entities and in Outlook's comments", () => {
  expect(foreignTagComplaints("&#123;$name&#125; <!--[if mso]>*|FNAME|*<![endif]-->")).toHaveLength(2);
});

test.each([
  '<table width="100%" style="width:100%;height:50%"><td width=50%>20%-50% OFF, 10%OFF%20</td></table>',
  "<style>a[href*='x'],*|a,[[b]],[lang|=en] *{width:calc(100%/3)}</style>",
  "<!--[if (gte mso 9)|(IE)]><table><![endif]--><!--[if !mso]><!--><![CDATA[[a]]]>",
  "<!-- *|MC:SUBJECT|* -->",
  "https://s.test/%C3%A9CLAIR%20%E2%82%ACUR%2FAB%c3%bcber_uns%20?user[email]=a&b[c[d]]=1&e=%DE%AD",
  "[email protected] [Unsubscribe] [1] [SALE] [email](mailto:a@b.test) {braces} *bold* | *too*",
  'Only ${{ price }} on {{ now | date: "%B%d%Y %%x%%" }}{% assign a = b[c[0]] %}',
  "{% raw %}Type *|FNAME|* or %APPDATA%{% endraw %}{% comment %}[[x]]{% endcomment %}",
  "50%{{ a }}OFF{{ b }}%",
])("%s raises no alarm", (source) => expect(foreignTagComplaints(source)).toEqual([]));
