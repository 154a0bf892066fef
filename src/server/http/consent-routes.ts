import { Hono } from "hono";
import type { App } from "../app";
export const consentRoutes = (_app: App): Hono => new Hono();
