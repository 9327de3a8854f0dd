// Every operation that these modules export is in the OpenAPI document, under its export's name.
import * as agentSessions from "./agent-sessions";
import * as agents from "./agents";
import * as alerts from "./alerts";
import * as backtests from "./backtests";
import * as charges from "./charges";
import * as decisions from "./decisions";
import * as gateway from "./gateway";
import * as directory from "./directory";
import * as evidence from "./evidence";
import * as insights from "./insights";
import * as installation from "./installation";
import * as merchants from "./merchants";
import * as notifications from "./notifications";
import type { Operation } from "./operation";
import * as payments from "./payments";
import * as people from "./people";
import * as providers from "./providers";
import * as queue from "./queue";
import * as sessions from "./sessions";
import * as webhooks from "./webhooks";
import * as x402 from "./x402";

const areas: object[] = [
  payments,
  decisions,
  queue,
  agents,
  installation,
  evidence,
  insights,
  alerts,
  backtests,
  webhooks,
  directory,
  agentSessions,
  sessions,
  people,
  providers,
  gateway,
  merchants,
  charges,
  x402,
  notifications,
];

function isOperation(entry: [string, unknown]): entry is [string, Operation] {
  const [, value] = entry;
  return typeof value === "object" && value !== null && "who" in value && "path" in value;
}

export const operations = new Map(areas.flatMap((area) => Object.entries(area).filter(isOperation)));
