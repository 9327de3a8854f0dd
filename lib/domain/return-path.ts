const HERE = "http://outlay.invalid";
const NOT_A_DESTINATION = /^\/(?:\/|(?:login|setup|api)(?:\/|$))/;

/** Where to go after signing in: the page that was asked for, or the overview if it is not one of ours. */
export function safeReturnPath(asked: unknown): string {
  if (typeof asked !== "string" || !asked.startsWith("/") || !URL.canParse(asked, HERE)) return "/";
  // Parsed as a browser would, which reads `/\host` and `/<tab>/host` as another site.
  const { origin, pathname, search, hash } = new URL(asked, HERE);
  return origin === HERE && !NOT_A_DESTINATION.test(pathname) ? pathname + search + hash : "/";
}

export function signInPath(returnTo: unknown): string {
  const next = safeReturnPath(returnTo);
  return next === "/" ? "/login" : `/login?${new URLSearchParams({ next })}`;
}
