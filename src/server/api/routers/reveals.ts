import { router } from "../trpc";

export const revealsRouter = router({});
