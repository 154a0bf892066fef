/** @type {import("next").NextConfig} */
const config = {
  distDir: process.env.MILLRACE_NEXT_DIR || ".next",
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  allowedDevOrigins: ["127.0.0.1"],
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        // Another site that framed these pages could trick a manager into pressing Approve.
        { key: "X-Frame-Options", value: "DENY" },
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "Referrer-Policy", value: "same-origin" },
      ],
    },
  ],
  // Types are checked by their own command, which keeps the first start short. Next rewrites any tsconfig it is
  // given, unless that file extends another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: "tsconfig.next.json" },
};

export default config;
