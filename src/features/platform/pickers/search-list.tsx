import clsx from "clsx";
import { Check, Plus, Search } from "lucide-react";
import { Fragment, type KeyboardEvent, useId, useState } from "react";
import { Photo } from "@/components/photo";
import { errorMessage } from "../api/errors";

const MAX_SHOWN = 200;

interface Option {
  value: string;
  label: string;
  detail?: string;
  group?: string;
  /** Null keeps a photo's place, so that the labels line up. */
  photo?: string | null;
}

export interface Choices {
  /** Undefined while they load. */
  options: Option[] | undefined;
  error?: unknown;
  /** Given when the server does the searching. */
  onSearch?: (text: string) => void;
  /** Lets the user enter a value that is not listed. The text describes it, e.g. "A tag that nobody has yet". */
  unlisted?: string;
  /** The message shown when there are no options. */
  empty?: string;
}

interface SearchListProps extends Choices {
  chosen?: readonly string[];
  onPick: (value: string) => void;
}

export function SearchList({ options, error, onSearch, unlisted, empty, chosen = [], onPick }: SearchListProps) {
  const id = useId();
  const [text, setText] = useState("");
  const [activeIndex, setActiveIndex] = useState(0);
  const typed = text.trim();
  const has = (words = "") => words.toLowerCase().includes(typed.toLowerCase());
  const found = (options ?? []).filter((one) => onSearch || has(one.label) || has(one.value) || has(one.group));
  const offersCustom = unlisted && typed && options && !options.some(({ value }) => value === typed);
  const customRow: Option[] = offersCustom ? [{ value: typed, label: `Use “${typed}”`, detail: unlisted }] : [];
  const rows = [...found.slice(0, MAX_SHOWN), ...customRow];
  const active = Math.min(activeIndex, rows.length - 1);

  function onKeyDown(event: KeyboardEvent) {
    const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
    const row = rows[active];
    if (!row || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (!step) return onPick(row.value);
    const next = (active + step + rows.length) % rows.length;
    setActiveIndex(next);
    document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: "nearest" });
  }

  function status() {
    if (error) return errorMessage(error);
    if (!options) return "Loading…";
    if (found.length > MAX_SHOWN) return "Type to find the rest.";
    if (rows.length === 0) return typed ? "Nothing matches." : (empty ?? "There is nothing to choose from yet.");
  }

  return (
    <>
      <div className="flex items-center gap-2 border-b px-3">
        <Search className="text-muted size-4 shrink-0" />
        <input
          role="combobox"
          aria-label="Search"
          aria-expanded={rows.length > 0}
          aria-controls={id}
          aria-activedescendant={active < 0 ? undefined : `${id}-${active}`}
          autoComplete="off"
          maxLength={200}
          placeholder={unlisted ? "Search, or type a new one" : "Search"}
          className="placeholder:text-muted h-10 min-w-0 flex-1 text-lg outline-none! sm:text-base"
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => {
            setText(target.value);
            setActiveIndex(0);
            onSearch?.(target.value.trim());
          }}
        />
      </div>
      <div id={id} role="listbox" aria-label="Choices" hidden={rows.length === 0} className="overflow-y-auto p-1.5">
        {rows.map((row, index) => (
          <Fragment key={row.value}>
            {row.group && row.group !== rows[index - 1]?.group && (
              <p aria-hidden className="text-muted px-2 pt-2 pb-1 text-xs font-medium">
                {row.group}
              </p>
            )}
            <div
              id={`${id}-${index}`}
              role="option"
              aria-selected={chosen.includes(row.value)}
              className={clsx(
                "flex min-h-9 cursor-pointer items-center gap-2 rounded-md px-2 py-1",
                index === active && "bg-subtle",
              )}
              onPointerMove={() => setActiveIndex(index)}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => onPick(row.value)}
            >
              {customRow.includes(row) && <Plus className="text-muted size-4 shrink-0" />}
              {row.photo !== undefined && <Photo src={row.photo} size="sm" />}
              <span className="min-w-0 flex-1">
                <span className="block truncate">{row.label}</span>
                {row.detail && <span className="text-muted block truncate text-xs">{row.detail}</span>}
              </span>
              {chosen.includes(row.value) && <Check className="text-accent size-4 shrink-0" />}
            </div>
          </Fragment>
        ))}
      </div>
      <p role="status" className="text-muted p-3 text-sm empty:p-0">
        {status()}
      </p>
    </>
  );
}
