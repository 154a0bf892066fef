/** The row of `consent_records` for an address that declined a topic. */
export const declinedTopic = (address, topicId, at) => ({
  address,
  topicId,
  at,
  channel: "email",
  kind: "unsubscribed",
  explicit: true,
  source: "preference page",
});
