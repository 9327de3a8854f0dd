// Pages that an agent can read with no script: in a browser, or as fetched text.
import { html, raw } from "hono/html";
import { ERROR_STATUS } from "@/lib/contracts/errors";
import { signInPath } from "@/lib/domain/return-path";
import { newId } from "@/lib/platform/ids";
import { toPublicError } from "../respond";

export type Markup = ReturnType<typeof html>;

const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#e6e6ea, #26272d); --muted: light-dark(#60636e, #9fa2ad) }
body { margin: 0; font: 14px/1.55 system-ui, sans-serif; background: light-dark(#fff, #131417); color: light-dark(#17181c, #ededf0) }
header, main { max-width: 60rem; margin: auto; padding: 1rem }
nav { display: flex; flex-wrap: wrap; gap: 1rem; align-items: baseline }
nav strong { margin-right: auto; font-size: 1rem }
a { color: light-dark(#3f4fd1, #9aa7ff); text-underline-offset: 2px }
h1 { margin: 0; font-size: 1.4rem }
h2 { margin: 2rem 0 .5rem; font-size: 1.05rem }
h1, p, dd, q, bdi { overflow-wrap: anywhere }
dl { display: grid; grid-template-columns: minmax(9rem, 1fr) 2fr; margin: 0 0 1rem }
dt, dd, th, td { margin: 0; padding: .45rem 1rem .45rem 0; border-top: 1px solid var(--line) }
dt, thead th, small { color: var(--muted) }
table { width: 100%; border-collapse: collapse }
th, td { text-align: left; vertical-align: top; font-weight: normal }
td > small { display: block }
td:has(q) { min-width: 14rem }
td:has(> bdi) { min-width: 10rem }
time, .amount { white-space: nowrap; font-variant-numeric: tabular-nums }
.amount { text-align: right }
.wide { overflow-x: auto }`;

const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "content-security-policy":
    "default-src 'none'; style-src 'unsafe-inline'; img-src 'self'; frame-ancestors 'none'",
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

export async function plainPage(title: string, main: Markup, status = 200): Promise<Response> {
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Outlay</title>
        <link rel="icon" href="/icon.svg" />
        <style>
          ${raw(STYLE)}
        </style>
      </head>
      <body>
        <header>
          <nav aria-label="Pages for agents">
            <strong>Outlay</strong>
            <a href="/agent">Your budget</a>
            <a href="/directory">Directory</a>
            <a href="/SKILL.md">SKILL.md</a>
          </nav>
        </header>
        <main>
          <h1>${title}</h1>
          ${main}
        </main>
      </body>
    </html>`;
  return new Response(page.toString(), { status, headers: HEADERS });
}

/** `staffReturnTo` is where a person lands after signing in from this page. */
export function errorPage(error: unknown, staffReturnTo = "/"): Promise<Response> {
  const { code, message } = toPublicError(error, newId("req"));
  const status = ERROR_STATUS[code];
  if (status !== 401) return plainPage("This page could not be shown", html`<p>${message}</p>`, status);
  const main = html`<p>${message}</p>
    <p>People <a href="${signInPath(staffReturnTo)}">sign in to the control room</a> instead.</p>`;
  return plainPage("Sign in as an agent", main, status);
}
