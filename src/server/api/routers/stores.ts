import { router } from "../trpc";
export const storesRouter = router({});
