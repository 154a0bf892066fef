export const inputs = (ids) => ({
  "contacts.list": { segmentId: undefined },
  "contacts.create": { email: "new-contact@example.com" },
  "contacts.tag": { ids: [ids.contacts], add: ["vip"] },
});
