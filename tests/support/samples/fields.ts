export async function populate({ shop }) {
  return { fields: (await shop.post("/fields", { key: "points", type: "number" })).id };
}

export const inputs = () => ({
  "fields.create": { key: "birthday", type: "date" },
  "fields.rename": { label: "Loyalty points" },
});
