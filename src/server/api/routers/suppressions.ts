import { router } from "../trpc";
export const suppressionsRouter = router({});
