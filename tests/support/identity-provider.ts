import { generateKeyPairSync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { onCleanup } from "./cleanup";

const CLIENT = { client_id: "outlay", client_secret: "a client secret with + and %" };

/** An OpenID provider on loopback. In place of a sign-in page, it vouches for whoever `vouchFor` last named. */
export async function startIdentityProvider() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onCleanup(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  let person;

  /** Registers Outlay's address, which is known only once Outlay is running. */
  function register(outlayUrl: string) {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const provider = new Provider(issuer, {
      clients: [{ ...CLIENT, redirect_uris: [`${outlayUrl}/api/auth/callback/oidc`] }],
      claims: { email: ["email", "email_verified"], profile: ["name"] },
      jwks: { keys: [privateKey.export({ format: "jwk" })] },
      cookies: { keys: [randomBytes(16).toString("hex")] },
      features: { devInteractions: { enabled: false } },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_context, accountId) => ({ accountId, claims: () => person }),
    });
    const serve = provider.callback();
    server.on("request", async (request, response) => {
      if (!request.url.startsWith("/interaction/")) return serve(request, response);
      if (!person) return provider.interactionFinished(request, response, { error: "access_denied" });
      const grant = new provider.Grant({ accountId: person.sub, clientId: CLIENT.client_id });
      grant.addOIDCScope("openid email profile");
      const result = { login: { accountId: person.sub }, consent: { grantId: await grant.save() } };
      await provider.interactionFinished(request, response, result);
    });
  }

  return {
    register,
    settings: {
      OUTLAY_OIDC_ISSUER: issuer,
      OUTLAY_OIDC_CLIENT_ID: CLIENT.client_id,
      OUTLAY_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    },
    /** Null stands for someone who cancels at the provider. */
    vouchFor: (claims) => void (person = claims && { sub: claims.email, email_verified: true, ...claims }),
  };
}
