import { Hono } from "hono";
import type { App } from "../app";
export const contactExportRoutes = (_app: App): Hono => new Hono();
