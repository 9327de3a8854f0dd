import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  // "npm run typecheck" does this, so a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  serverExternalPackages: ["graphile-worker", "undici"],
  turbopack: { root: import.meta.dirname },
};

export default config;
