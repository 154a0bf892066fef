import { Search } from "lucide-react";
import { useEffect, useRef } from "react";
import { Input } from "@/components/field";

const DEBOUNCE_MS = 250;

interface SearchBoxProps {
  label?: string;
  placeholder?: string;
  initial?: string;
  onSearch: (text: string) => void;
}

export function SearchBox({
  label = "Search contacts",
  placeholder = "Name, email, phone or external id",
  initial,
  onSearch,
}: SearchBoxProps) {
  const timer = useRef<number>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <div className="relative grow basis-72">
      <Search className="text-muted pointer-events-none absolute top-1/2 left-3 size-4 -translate-y-1/2" />
      <Input
        type="search"
        aria-label={label}
        placeholder={placeholder}
        className="pl-9"
        maxLength={200}
        defaultValue={initial}
        onChange={({ target }) => {
          clearTimeout(timer.current);
          timer.current = window.setTimeout(() => onSearch(target.value.trim()), DEBOUNCE_MS);
        }}
      />
    </div>
  );
}
