import type { ClientOptions } from "../core/client-options.js";
import { Transport } from "../core/transport.js";
import { AgentsApi } from "./agents-api.js";
import { AlertsApi } from "./alerts-api.js";
import { ControlsApi } from "./controls-api.js";
import { DecisionsApi } from "./decisions-api.js";
import { EvidenceApi } from "./evidence-api.js";
import { ProvidersApi } from "./providers-api.js";
import { MerchantsApi } from "./merchants-api.js";
import { DirectoryApi } from "./directory-api.js";
import { WebhooksApi } from "./webhooks-api.js";
import { X402Api } from "./x402-api.js";

/** The operator's side of Outlay. The key comes from `apiKey` or `OUTLAY_ADMIN_KEY`; never give it to an agent. */
export class OutlayAdmin {
  readonly transport: Transport;
  readonly agents: AgentsApi;
  readonly alerts: AlertsApi;
  readonly controls: ControlsApi;
  readonly decisions: DecisionsApi;
  readonly evidence: EvidenceApi;
  readonly providers: ProvidersApi;
  readonly merchants: MerchantsApi;
  readonly directory: DirectoryApi;
  readonly webhooks: WebhooksApi;
  readonly x402: X402Api;

  constructor(options: ClientOptions = {}) {
    this.transport = new Transport(options, "OUTLAY_ADMIN_KEY");
    this.agents = new AgentsApi(this.transport);
    this.alerts = new AlertsApi(this.transport);
    this.controls = new ControlsApi(this.transport);
    this.decisions = new DecisionsApi(this.transport);
    this.evidence = new EvidenceApi(this.transport);
    this.providers = new ProvidersApi(this.transport);
    this.merchants = new MerchantsApi(this.transport);
    this.directory = new DirectoryApi(this.transport);
    this.webhooks = new WebhooksApi(this.transport);
    this.x402 = new X402Api(this.transport);
  }
}
