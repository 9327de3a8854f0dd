// Next reads this at every start. Plain JavaScript needs no compiler in an installed package.

/** @type {import("next").NextConfig} */
const config = {
  // In production every route.ts is served from dist/, ahead of Next, so Next builds only what ends in .tsx.
  pageExtensions: process.env.NODE_ENV === "production" ? ["tsx"] : ["tsx", "ts"],
  poweredByHeader: false,
  agentRules: false,
  // "npm run typecheck" does this, so a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  serverExternalPackages: ["graphile-worker", "undici", "viem"],
  // An installed package may be read-only, so Next keeps its cache in memory.
  experimental: { isrFlushToDisk: false },
  turbopack: { root: import.meta.dirname },
};

export default config;
