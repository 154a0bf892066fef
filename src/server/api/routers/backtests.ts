import { router } from "../trpc";

export const backtestsRouter = router({});
