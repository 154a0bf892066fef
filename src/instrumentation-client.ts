import { config } from "zod";

// Runs before any schema is made. Zod would otherwise try eval, which the content security policy reports.
config({ jitless: true });
