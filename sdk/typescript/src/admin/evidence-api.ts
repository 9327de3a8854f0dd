import { getPublicKeys, getReceipt } from "../core/receipts.js";
import type { RequestOptions, Transport } from "../core/transport.js";
import type { BundleQuery, Evidence, PublicKeys, Receipt } from "../types/evidence.js";

export class EvidenceApi {
  constructor(private readonly transport: Transport) {}

  /** The latest checkpoint. Kept somewhere else, it later shows whether history was rolled back. */
  get(options?: RequestOptions): Promise<Evidence> {
    return this.transport.request({ ...options, method: "GET", path: "/evidence" });
  }

  getReceipt(decisionId: string, options?: RequestOptions): Promise<Receipt> {
    return getReceipt(this.transport, decisionId, options);
  }

  getPublicKeys(options?: RequestOptions): Promise<PublicKeys> {
    return getPublicKeys(this.transport, options);
  }

  /** A bundle's bytes as they arrive, for `outlay verify`. The timeout ends when the download begins. */
  downloadBundle(query: BundleQuery = {}, options?: RequestOptions): Promise<ReadableStream<Uint8Array>> {
    return this.transport.stream({ ...options, method: "GET", path: "/evidence/bundle", query });
  }
}
