/** @type {import("next").NextConfig} */
const config = {
  distDir: process.env.MILLRACE_NEXT_DIR || ".next",
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  allowedDevOrigins: ["127.0.0.1"],
  // Types are checked by their own command, which keeps the first start short. Next rewrites any tsconfig it is
  // given, unless that file extends another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
};

export default config;
