export async function populate({ shop }) {
  return { suppressions: (await shop.post("/suppressions", { address: "gone@example.com" })).id };
}

export const inputs = () => ({
  "suppressions.add": { address: "left@example.com" },
  "suppressions.import": { text: "left@example.com" },
});
