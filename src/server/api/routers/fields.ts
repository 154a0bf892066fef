import { router } from "../trpc";
export const fieldsRouter = router({});
