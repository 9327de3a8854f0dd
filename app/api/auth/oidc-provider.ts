import { customFetch } from "next-auth";
import type { Provider } from "next-auth/providers";
import type { OidcSettings } from "@/lib/platform/settings";

const PROVIDER_TIMEOUT_MS = 15_000;

export function oidcProvider({ name, issuer, clientId, clientSecret }: OidcSettings): Provider {
  return {
    id: "oidc",
    type: "oidc",
    name,
    issuer,
    clientId,
    clientSecret,
    checks: ["pkce", "state", "nonce"],
    // Many providers leave the email out of the ID token, so it is read from the user-info endpoint.
    idToken: false,
    // The operator named this host in the settings, and it is often a private one, so the address guard is not used.
    [customFetch]: (url, init) => fetch(url, { ...init, signal: AbortSignal.timeout(PROVIDER_TIMEOUT_MS) }),
  };
}
