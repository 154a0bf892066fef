// What messages say: templates, their designs, posts and images.

export { contentStore } from "./posts/content-store";
export { loadPublishedPosts } from "./posts/load-published-posts";
export { checkTemplateTags } from "./templates/check-template-tags";
export { contentOf, getTemplate, loadTemplates } from "./templates/get-template";
export { approveTemplateVersion, createTemplate } from "./templates/save-template";
export { TEMPLATE_STARTERS, type TemplateStarter } from "./templates/starters/starters";
export { contentFrom, type TemplateDraft } from "./templates/template-content";
