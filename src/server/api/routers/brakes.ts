import { router } from "../trpc";

export const brakesRouter = router({});
