import { Hono } from "hono";
import type { App } from "../app";
export const storeRoutes = (_app: App): Hono => new Hono();
