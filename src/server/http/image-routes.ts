import { Hono } from "hono";
import type { App } from "../app";
export const imageRoutes = (_app: App): Hono => new Hono();
