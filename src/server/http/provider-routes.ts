import { Hono } from "hono";
import type { App } from "../app";
export const providerRoutes = (_app: App): Hono => new Hono();
