// An independent model of the money rules. It shares no code with Outlay and keeps no counters:
// every figure is a sum over the list of payments. Amounts are whole cents.

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const OFFSETS = { UTC: 0, "Asia/Tokyo": 9 * HOUR };

const WINDOWS = {
  hourlyLimit: (local) => Math.floor(local / HOUR),
  dailyLimit: (local) => Math.floor(local / DAY),
  // Day zero was a Thursday.
  weeklyLimit: (local) => Math.floor((local / DAY + 3) / 7),
  monthlyLimit: (local) => new Date(local).toISOString().slice(0, 7),
  totalLimit: () => "ever",
};
export const LIMITS = ["perRunLimit", ...Object.keys(WINDOWS)];

const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const paid = (payment) => (payment.cost ?? 0) - payment.refunded;
const counted = (payment) => (payment.state === "held" ? payment.amount : paid(payment));
const isSet = (value) => value !== null && value !== undefined;

export class Model {
  payments = [];

  constructor(agents, now) {
    this.agents = Object.fromEntries(
      agents.map((agent) => [agent.handle, { status: "active", ...structuredClone(agent) }]),
    );
    this.now = now;
  }

  line(handle) {
    const agent = this.agents[handle];
    return agent ? [agent, ...this.line(agent.parent)] : [];
  }

  under(agent) {
    return this.payments.filter((payment) => this.line(payment.agent).includes(agent));
  }

  used(agent, limit, run, except?) {
    const windowOf = (time) => (WINDOWS[limit] ?? WINDOWS.dailyLimit)(time + OFFSETS[agent.mandate.timeZone]);
    const isNow = (payment) => windowOf(payment.chargedAt ?? 0) === windowOf(this.now);
    const counts = (payment) =>
      limit === "perRunLimit" ? payment.run === run && (run !== null || isNow(payment)) : isNow(payment);
    return sum(this.under(agent), (payment) =>
      payment !== except && counts(payment) ? counted(payment) : 0,
    );
  }

  funder(handle) {
    return this.line(handle).find((agent) => isSet(agent.balance));
  }

  balance(agent, except?) {
    return (
      agent.balance -
      sum(this.payments, (payment) => (payment.funder === agent && payment !== except ? counted(payment) : 0))
    );
  }

  earnings(agent) {
    return sum(this.payments, (payment) => (payment.to === `agent:${agent.handle}` ? paid(payment) : 0));
  }

  held(agent) {
    return sum(this.under(agent), (payment) => (payment.state === "held" ? payment.amount : 0));
  }

  room(handle, run, except?) {
    const funder = this.funder(handle);
    const rooms = funder ? [this.balance(funder, except)] : [];
    for (const agent of this.line(handle)) {
      for (const limit of LIMITS.filter((name) => isSet(agent.mandate[name]))) {
        rooms.push(agent.mandate[limit] - this.used(agent, limit, run, except));
      }
    }
    return rooms.length > 0 ? Math.max(0, Math.min(...rooms)) : null;
  }

  judge(payment, amount = payment.amount) {
    const line = this.line(payment.agent);
    const isAbove = (rule) => line.some(({ mandate }) => isSet(mandate[rule]) && amount > mandate[rule]);
    const payee = this.agents[payment.to.replace("agent:", "")];
    const fails =
      line.some(
        ({ status, mandate }) => status !== "active" || mandate.blockedCounterparties?.includes(payment.to),
      ) ||
      payee?.status === "revoked" ||
      payee === line[0] ||
      isAbove("perCallLimit") ||
      amount > (this.room(payment.agent, payment.run, payment) ?? Infinity);
    return fails ? "rejected" : isAbove("requireApprovalAbove") ? "queued" : "approved";
  }

  charge(payment, status) {
    const isHeld = status === "queued" || payment.hold;
    Object.assign(payment, {
      status,
      state: isHeld ? "held" : "settled",
      cost: isHeld ? null : payment.amount,
      chargedAt: this.now,
      expiresAt: this.now + (status === "queued" ? DAY : HOUR),
      funder: this.funder(payment.agent),
    });
    this.noteRoom(payment);
  }

  noteRoom(payment) {
    payment.roomLeft = this.room(payment.agent, payment.run);
  }

  // Each step below gives false where Outlay must refuse it.

  pay(request) {
    if (this.agents[request.agent].status === "revoked") return false;
    const payment = { ...request, status: "rejected", state: "none", cost: null, refunded: 0 };
    const status = this.judge(payment);
    this.payments.push(payment);
    if (status !== "rejected") this.charge(payment, status);
    return true;
  }

  approve(payment) {
    if (payment.status !== "queued" || this.judge(payment) === "rejected") return false;
    this.charge(payment, "approved");
    return true;
  }

  reject(payment) {
    if (payment.status !== "queued") return false;
    Object.assign(payment, { status: "rejected", state: "released" });
    return true;
  }

  mayReport(payment) {
    const isOpen = payment.state === "held" || (payment.state === "settled" && payment.estimated);
    return payment.status === "approved" && isOpen && this.agents[payment.agent].status !== "revoked";
  }

  settle(payment, cost) {
    const overrun = cost - payment.amount;
    if (
      !this.mayReport(payment) ||
      cost < payment.refunded ||
      (overrun > 0 && payment.to.startsWith("agent:"))
    )
      return false;

    const hourIsOver = WINDOWS.hourlyLimit(payment.chargedAt) !== WINDOWS.hourlyLimit(this.now);
    const brokeOldWindow = hourIsOver && overrun > (payment.roomLeft ?? Infinity);
    if (overrun > 0 && (this.judge(payment, cost) !== "approved" || brokeOldWindow))
      this.agents[payment.agent].status = "paused";
    Object.assign(payment, {
      state: cost > 0 && cost === payment.refunded ? "refunded" : "settled",
      cost,
      estimated: false,
    });
    return true;
  }

  release(payment) {
    if (!this.mayReport(payment) || payment.refunded > 0) return false;
    Object.assign(payment, { state: "released", cost: null });
    return true;
  }

  refund(payment, amount) {
    if (payment.state !== "settled" || amount > paid(payment)) return false;
    payment.refunded += amount;
    if (paid(payment) === 0) payment.state = "refunded";
    this.noteRoom(payment);
    return true;
  }

  change(handle, apply) {
    if (this.agents[handle].status === "revoked") return false;
    apply(this.agents[handle]);
    return true;
  }

  revoke(handle) {
    const root = this.agents[handle];
    for (const agent of Object.values(this.agents))
      if (this.line(agent.handle).includes(root)) agent.status = "revoked";
    for (const payment of this.under(root)) this.reject(payment);
    return true;
  }

  /** Expiries go in the order in which they fell due, and then in the order of asking. */
  advance(byMs) {
    this.now += byMs;
    const due = this.payments.filter((payment) => payment.state === "held" && payment.expiresAt <= this.now);
    for (const payment of due.sort((a, b) => a.expiresAt - b.expiresAt)) {
      if (this.reject(payment)) continue;
      Object.assign(payment, { state: "settled", cost: payment.amount, estimated: true });
      this.noteRoom(payment);
    }
    return true;
  }
}
