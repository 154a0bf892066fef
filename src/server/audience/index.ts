// Who can be messaged: contacts, custom fields, consent, suppressions and segments.

export { erasedAmong, recordErasures } from "./consent/erasures";
export { CONFIRMATION_LINK_HOURS, signUpExpiryCutoff } from "./consent/link-lifetime";
export { type ConsentChange, recordConsent, withdrawTicks } from "./consent/record-consent";
export { createTopic } from "./consent/topics";
export { CONTACT_BRIEF, type ContactBrief, contactFacts, loadContacts } from "./contacts/contact-facts";
export { checkContactLimit } from "./contacts/contact-limit";
export { ContactWriter, type ProfileUpdate } from "./contacts/contact-writer";
export { factTimesOf, fillFactTimes } from "./contacts/fact-times";
export { type ContactIdentity, IDENTITY_LOCK, namesOfIdentity } from "./contacts/identity";
export { loadPastEvents, loadPastMessages } from "./contacts/load-activity";
export { toPhoneNumber } from "./contacts/phone-number";
export {
  openProfileChange,
  recordProfileChanges,
  removePlaintextChanges,
  toProfileEdit,
} from "./contacts/profile-changes";
export { BlindIndex } from "./fields/blind-index";
export { encryptedField, type FieldProtection, resolveEncryption } from "./fields/field-protection";
export { type FieldTypes, loadFieldTypes, toFieldValue, typedAttributes } from "./fields/field-values";
export { findFieldByName, normaliseName } from "./fields/find-field";
export {
  attributeEncryptionContext,
  type ContactSecrets,
  openContact,
  storedAttributes,
} from "./fields/sealed-contacts";
export { listSegmentCandidates } from "./segments/list-candidates";
export { loadNames } from "./segments/load-names";
export { loadSegments, SEGMENTS_LOCK, segmentsUsedBy } from "./segments/load-segments";
export { markRecipientsStale, markStale, type StaleMark } from "./segments/mark-stale";
export { previewRule } from "./segments/preview-rule";
export { claimMembershipWork, type MembershipChange, refreshMembership } from "./segments/refresh-membership";
export { createSegment } from "./segments/save-segment";
export { ruleOf, storedRule } from "./segments/sealed-rules";
export { recordStart, recordStop } from "./suppressions/stop-and-start";
export { suppress } from "./suppressions/suppress";
