// Work on a tenant's data as a whole: imports, erasure, retention, re-encryption and the admin console.
// What only routes, jobs and commands call. No other module imports this one.

export { copyFlow, copyResultSchema } from "./admin/copy-flow";
export { exportTenant, recordTenantExport } from "./admin/export-tenant";
export { getHealth, healthSchema } from "./admin/get-health";
export {
  deleteTenant,
  describeTenant,
  inviteOwner,
  provisionTenant,
  renameTenant,
  tenantDetailSchema,
} from "./admin/manage-tenant";
export { releasePlatformHolds } from "./admin/release-platform-holds";
export { endVisit, startVisit } from "./admin/support-visits";
export { backlogCountsSchema, resumeTenant, suspendTenant } from "./admin/suspend-tenant";
export { listTenants, tenantSummarySchema } from "./cross-tenant/console";
export { changeFieldsAndConvert } from "./fields/change-encrypted-fields";
export { conversionProgress } from "./fields/conversion/conversion-progress";
export { convertFields } from "./fields/conversion/convert-field";
export { createField, deleteField, updateField } from "./fields/save-field";
export { getImport, importSchema, listImports } from "./imports/get-import";
export { importFiles } from "./imports/import-files";
export { importKindSchema, importSettingsSchema } from "./imports/import-state";
export { previewImport } from "./imports/preview-import";
export {
  importProducts,
  productFileOptionsSchema,
  type ProductImport,
  productImportSchema,
} from "./imports/products/import-products";
export { checkProductFileSize } from "./imports/products/product-rows";
export { refusedRows } from "./imports/refused-rows";
export { cancelImport, startImport } from "./imports/start-import";
export { importSuppressions } from "./imports/suppressions/import-suppressions";
export { ENCODING_QUESTION, encodingSchema, UnknownEncoding } from "./imports/text/encodings";
export { checkImportSize, uploadFile } from "./imports/upload-file";
export { describeVault, vaultSchema } from "./keys/describe-vault";
export { discardLostKeys } from "./keys/discard-lost-keys";
export { masterKeyStatus, masterKeyStatusSchema } from "./keys/master-key-status";
export { rewrapKeys, rewrapSchema } from "./keys/rewrap-keys";
export { rotateKeys, startRotation } from "./keys/rotate-keys";
export { applyRetention } from "./privacy/apply-retention";
export { eraseContact, previewErasure } from "./privacy/erase-contact";
export { exportContact } from "./privacy/export-contact";
export { previewRetention, setRetention } from "./privacy/retention";
export { revealAttribute, revealEvent, revealMessage, revealRun } from "./privacy/reveal";
export { getUsage, usageSchema } from "./usage/get-usage";
export { setLimits } from "./usage/set-limits";
export { watchUsage } from "./usage/watch-usage";
