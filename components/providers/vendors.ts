import type { ProviderName } from "@/lib/contracts/providers";

interface Vendor {
  label: string;
  serves: string;
  /** Both of the vendor's SDKs, Python and TypeScript, read variables that start with this. */
  variablePrefix: string;
  exampleBaseUrl: string;
}

export const VENDORS: Record<ProviderName, Vendor> = {
  openai: {
    label: "OpenAI",
    serves: "Chat Completions, Responses and embeddings",
    variablePrefix: "OPENAI",
    exampleBaseUrl: "https://models.example.com/v1",
  },
  anthropic: {
    label: "Anthropic",
    serves: "Messages",
    variablePrefix: "ANTHROPIC",
    exampleBaseUrl: "https://models.example.com",
  },
};
