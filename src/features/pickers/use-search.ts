import { useEffect, useState } from "react";

const PAUSE_MS = 200;

/** What to ask the server for: the text as it stood at the last pause in typing. */
export function useSearch() {
  const [typed, onSearch] = useState("");
  const [search, setSearch] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return { search: search || undefined, isSettled: search === typed, onSearch };
}
