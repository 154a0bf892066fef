import { router } from "../trpc";

export const whyRouter = router({});
