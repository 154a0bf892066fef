import { Hono } from "hono";
import type { App } from "../app";
export const touchRoutes = (_app: App): Hono => new Hono();
