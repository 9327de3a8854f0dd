export { AgentSite, type AgentSiteOptions, type CookieGrant, type ToolServerLike } from "./agent-site.js";
export { SiteUnavailableError } from "./sessions.js";
