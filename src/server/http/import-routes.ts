import { Hono } from "hono";
import type { App } from "../app";
export const importRoutes = (_app: App): Hono => new Hono();
