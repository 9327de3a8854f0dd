import type { NextConfig } from "next";

const config: NextConfig = {
  // In production every route.ts is served from dist/, ahead of Next, so Next builds only what ends in .tsx.
  pageExtensions: process.env.NODE_ENV === "production" ? ["tsx"] : ["tsx", "ts"],
  poweredByHeader: false,
  agentRules: false,
  // "npm run typecheck" does this, so a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  serverExternalPackages: ["graphile-worker", "undici", "viem"],
  turbopack: { root: import.meta.dirname },
};

export default config;
