import { router } from "../trpc";
export const formsRouter = router({});
