/** @type {import("next").NextConfig} */
const config = {
  distDir: process.env.MILLRACE_NEXT_DIR || ".next",
  // Otherwise Next takes any lock file in a folder above for the root, and builds that path into the pages.
  turbopack: { root: import.meta.dirname },
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  allowedDevOrigins: ["127.0.0.1"],
  // No page uses the image optimiser, so its route is off.
  images: { unoptimized: true },
  // Types are checked by their own command, which keeps the first start short. Next rewrites any tsconfig it is
  // given, unless that file extends another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
};

export default config;
