import { SingleSignOnButton } from "@/components/sign-in/single-sign-on-button";
import { settings } from "@/lib/platform/settings";

/** Nothing, unless the settings name an identity provider. */
export function SingleSignOn({ returnTo }: { returnTo: string }) {
  const { oidc, url } = settings();
  return oidc && <SingleSignOnButton provider={oidc.name} publicUrl={url} returnTo={returnTo} />;
}
