import { router } from "../trpc";
export const topicsRouter = router({});
