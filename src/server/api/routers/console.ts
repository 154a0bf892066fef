import { router } from "../trpc";

export const consoleRouter = router({});
