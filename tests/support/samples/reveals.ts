export const inputs = (ids) => ({
  "reveals.attribute": { id: ids.contacts, key: "points" },
  "reveals.message": { id: ids.messages },
  "reveals.event": { id: ids.events },
  "reveals.run": { id: ids.runs },
  "reveals.request": { id: ids.approvals },
});
