import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

// Imports run one way: a folder may use those after it in its chain, and nothing else of the project's.
const SHARED = ["lib/contracts", "lib/domain"];
const SERVER = [
  "lib/cli",
  "lib/server",
  "lib/http",
  "lib/features",
  "lib/records",
  "lib/platform",
  ...SHARED,
];
const BROWSER = ["components", "lib/client", ...SHARED];
const LAYERS = [...new Set(["app", ...SERVER, ...BROWSER])];

const zones = [
  { target: "app", from: ["lib/cli", "lib/server"] },
  { target: "sdk", from: LAYERS },
  { target: LAYERS, from: ["tests", "scripts", "bench", "examples"] },
  ...[SERVER, BROWSER].flatMap((chain) =>
    chain.map((target, index) => ({
      target,
      from: LAYERS.filter((layer) => !chain.slice(index).includes(layer)),
    })),
  ),
];

export default defineConfig(
  globalIgnores([
    "**/dist/",
    ".next/",
    ".outlay*/",
    "lib/platform/generated/",
    "next-env.d.ts",
    "test-results/",
    "playwright-report/",
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx", ".mjs"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/ignore": ["node_modules", "lib/platform/generated"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-duplicates": "error",
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones }],
    },
  },
  {
    files: ["{app,components,lib}/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": ["error", { checksVoidReturn: { attributes: false } }],
    },
  },
  {
    files: ["{app,components,lib/client}/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
);
