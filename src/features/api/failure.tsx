import { Notice } from "@/components/notice";
import { errorMessage } from "./errors";

/** Why a change was not made. Nothing while there is no error. */
export function Failure({ error }: { error: unknown }) {
  if (!error) return null;
  return (
    <Notice tone="rose" role="alert">
      {errorMessage(error)}
    </Notice>
  );
}
