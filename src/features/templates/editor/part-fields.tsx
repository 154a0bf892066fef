import { Choice } from "@/components/choice";
import { CategoryPicker } from "@/features/pickers/name-pickers";
import { ProductPicker } from "@/features/pickers/product-picker";
import type { ProductPart } from "@/flow/text/email-design";
import { RichText } from "./rich-text";

const LISTS = { list: "Then list the items", none: "Words only" };

export function PartFields({ block, onChange }: { block: ProductPart; onChange: (block: ProductPart) => void }) {
  return (
    <div className="divide-y">
      <div className="grid grid-cols-1 gap-3 p-3">
        <p className="text-muted text-sm">
          Shown only when the flow’s product split matched one of these. Choose none for the items of the branch that it
          took.
        </p>
        <ProductPicker label="Products" value={block.skus} onChange={(skus) => onChange({ ...block, skus })} />
        <CategoryPicker
          label="Categories"
          value={block.categories}
          onChange={(categories) => onChange({ ...block, categories })}
        />
      </div>
      <RichText initial={block.content} onChange={(content) => onChange({ ...block, content })}>
        <Choice
          label="Items"
          options={LISTS}
          value={block.listsItems ? "list" : "none"}
          onChange={(choice) => onChange({ ...block, listsItems: choice === "list" })}
        />
      </RichText>
    </div>
  );
}
