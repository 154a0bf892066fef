import { router } from "../trpc";

export const vaultRouter = router({});
