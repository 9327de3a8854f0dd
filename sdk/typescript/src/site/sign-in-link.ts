/** Splits a sign-in link into its value and the page that it leads to, which is always on the same site. */
export function splitSignInLink(
  { pathname, search }: URL,
  parameter: string,
): { link: string; page: string } | undefined {
  const link = new URLSearchParams(search).get(parameter);
  if (link === null) return undefined;
  // The other parameters keep their spelling.
  const others = search
    .slice(1)
    .split("&")
    .filter((pair) => pair !== "" && !new URLSearchParams(pair).has(parameter));
  // A browser would read a path that starts with two slashes as another host.
  const path = pathname.replace(/^\/+/, "/");
  return { link, page: others.length > 0 ? `${path}?${others.join("&")}` : path };
}
