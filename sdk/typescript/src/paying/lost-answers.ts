const MAX_REMEMBERED = 1000;

export interface CallName {
  /** The same for a call that repeats this one. */
  identity: string;
  /** The caller's own name for this purchase, which also holds across a restart. */
  idempotencyKey?: string | undefined;
}

export interface PaymentKey {
  value: string;
  /** The caller chose it, so it is never replaced. */
  readonly isCallers: boolean;
}

/** Remembers payments whose answer never came, so that repeating the call sends the same payment again. */
export class LostAnswers {
  readonly #keys = new Map<string, string>();

  keyFor({ identity, idempotencyKey }: CallName): PaymentKey {
    const lostKey = this.#keys.get(identity);
    this.#keys.delete(identity);
    return {
      value: idempotencyKey ?? lostKey ?? crypto.randomUUID(),
      isCallers: idempotencyKey !== undefined,
    };
  }

  keep({ identity }: CallName, key: PaymentKey): void {
    const [oldest = ""] = this.#keys.keys();
    if (this.#keys.size >= MAX_REMEMBERED) this.#keys.delete(oldest);
    this.#keys.set(identity, key.value);
  }
}

export async function nameCall(
  { method, url, headers }: { method: string; url: string; headers: Headers },
  body: ArrayBuffer | null,
): Promise<CallName> {
  const ownKey = headers.get("idempotency-key");
  return {
    identity: await digest(`${method} ${url}\n`, body ?? ""),
    idempotencyKey: ownKey === null ? undefined : await digest(`${method} ${url}\n${ownKey}`),
  };
}

export async function digest(...parts: (string | ArrayBuffer)[]): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", await new Blob(parts).arrayBuffer());
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
