import type { RequestOptions, Transport } from "../core/transport.js";
import type { Controls } from "../types/agent.js";

export class ControlsApi {
  constructor(private readonly transport: Transport) {}

  get(options?: RequestOptions): Promise<Controls> {
    return this.transport.request({ ...options, method: "GET", path: "/controls" });
  }

  /** `{frozen: true}` rejects every payment, and `{reviewAll: true}` queues every one that fits. */
  set(controls: Partial<Controls>, options?: RequestOptions): Promise<Controls> {
    return this.transport.request({
      ...options,
      method: "PATCH",
      path: "/controls",
      body: controls,
      repeatable: true,
    });
  }
}
