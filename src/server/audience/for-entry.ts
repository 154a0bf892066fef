// What only routes, jobs and commands call. Other modules import from index.ts.

export { confirmSignUp, getSignUp } from "./consent/confirm-sign-up";
export { CONSENT_KINDS } from "./consent/consent-state";
export { readmitErasedAddress } from "./consent/erasures";
export { createForm, deleteForm, formSettingsSchema, getForm, listForms, updateForm } from "./consent/forms";
export { listConsent } from "./consent/list-consent";
export { preferencePage, readPreferenceChoice } from "./consent/pages/preference-page";
export { problemPage, publicPageResponse } from "./consent/pages/public-page";
export { CHECK_INBOX_PAGE, confirmPage, formPage, readSignUpFields } from "./consent/pages/sign-up-pages";
export { changePreferences, getPreferences } from "./consent/preferences";
export { setConsent } from "./consent/set-consent";
export { deleteTopic, listTopics, updateTopic } from "./consent/topics";
export { contactFilterSchema } from "./contacts/contact-filter";
export { exportContacts } from "./contacts/export-contacts";
export { getContact } from "./contacts/get-contact";
export { listContacts } from "./contacts/list-contacts";
export { mergeContact, mergeDuplicates } from "./contacts/merge-by-hand";
export { createContact, updateContact } from "./contacts/save-contact";
export { listTags, tagContacts } from "./contacts/tag-contacts";
export { encryptionSchema, protectionSchema } from "./fields/field-protection";
export { listFields } from "./fields/list-fields";
export { getSegment, listSegments } from "./segments/get-segment";
export { deleteSegment, updateSegment } from "./segments/save-segment";
export { SUPPRESSION_CAUSES } from "./suppressions/suppress";
export { addSuppression, listSuppressions, removeSuppression } from "./suppressions/suppression-list";
