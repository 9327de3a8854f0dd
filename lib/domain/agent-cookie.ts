/** The name of the cookie, of the tool that gives it, and of the query parameter in a sign-in link. */
export const AGENT_COOKIE = "outlay_cookie";
