import { html } from "hono/html";
import type { AgentView } from "@/lib/contracts/agents";
import type { DecisionView } from "@/lib/contracts/decisions";
import type { Page } from "@/lib/contracts/fields";
import type { MandateView } from "@/lib/contracts/mandates";
import { AMOUNT_RULE_LABELS, AMOUNT_RULES } from "@/lib/domain/mandate";
import { formatDollars, toNanos } from "@/lib/domain/money";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { type Markup, plainPage } from "./plain-page";

type Cell = Markup | string;
type Fact = [label: string, value: Cell | null];
type Column<Row> = [header: string, cell: (row: Row) => Cell, className?: "amount"];

const dollars = (amount: string) => formatDollars(toNanos(amount));
const time = (iso: string) => html`<time datetime="${iso}">${iso.slice(0, 16).replace("T", " ")} UTC</time>`;

/** A fact with no value is left out. */
function facts(list: Fact[]): Markup {
  const pairs = list.map(
    ([label, value]) =>
      value &&
      html`<dt>${label}</dt>
        <dd>${value}</dd>`,
  );
  return html`<dl>${pairs}</dl>`;
}

function table<Row>(label: string, rows: Row[], columns: Column<Row>[]): Markup {
  const headers = columns.map(([header, , kind]) => html`<th scope="col" class="${kind}">${header}</th>`);
  const cellsOf = (row: Row) => columns.map(([, cell, kind]) => html`<td class="${kind}">${cell(row)}</td>`);
  return html`<div class="wide" role="group" aria-label="${label}" tabindex="0">
    <table aria-label="${label}">
      <thead>
        <tr>
          ${headers}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${cellsOf(row)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

function budget({ status, statusNote, mandate, remaining, balance, held, spent, earnings }: AgentView) {
  const unlimited = mandate ? "No balance or running limit caps it" : dollars("0");
  return facts([
    ["Status", statusNote ? `${status}: ${statusNote}` : status],
    ["Left to spend", remaining === null ? unlimited : dollars(remaining)],
    ["Balance", balance && dollars(balance)],
    ["Spent today", dollars(spent.day)],
    ["Spent this month", dollars(spent.month)],
    ["Held", dollars(held)],
    ["Earnings", dollars(earnings)],
  ]);
}

function limits({ limits: uses }: AgentView): Cell {
  if (uses.length === 0) return "";
  return table("Limits", uses, [
    ["Limit", ({ rule }) => AMOUNT_RULE_LABELS[rule]],
    ["Allows", ({ limit }) => dollars(limit), "amount"],
    ["Spent", ({ spent }) => dollars(spent), "amount"],
    ["Held", ({ held }) => dollars(held), "amount"],
    ["Left", ({ remaining }) => dollars(remaining), "amount"],
    ["Resets", ({ resetsAt }) => (resetsAt ? time(resetsAt) : "Never")],
  ]);
}

function rules(mandate: MandateView | null, parent: string | null): Markup {
  if (!mandate) return html`<p>You have no mandate, so you can spend nothing. Ask an admin for one.</p>`;
  const { allowedCounterparties: allowed, blockedCounterparties: blocked, expiresAt } = mandate;
  const others = mandate.reviewUnlistedCounterparties ? "; anyone else after review" : "";
  return facts([
    ...AMOUNT_RULES.map((rule): Fact => [AMOUNT_RULE_LABELS[rule], mandate[rule] && dollars(mandate[rule])]),
    ["May pay", allowed ? `${allowed.join(", ") || "Nobody"}${others}` : "Anyone"],
    ["May not pay", blocked?.join(", ") ?? null],
    ["May spend earnings", mandate.spendEarnings ? "Yes" : "No"],
    ["May create sub-agents", mandate.canDelegate ? "Yes" : "No"],
    ["Time zone", mandate.timeZone],
    ["Expires", expiresAt ? time(expiresAt) : "Never"],
    ["Also bound by the mandate of", parent],
  ]);
}

function decisions({ data, nextCursor }: Page<DecisionView>): Markup {
  if (data.length === 0) return html`<p>No decisions yet. Ask to spend with the outlay_pay tool.</p>`;
  const why = ({ details }: DecisionView) => details.map(({ message }) => html`<small>${message}</small>`);
  const list = table("Decisions", data, [
    ["Amount", ({ amount, settledAmount }) => dollars(settledAmount ?? amount), "amount"],
    ["Status", ({ status, state }) => (state === "none" ? status : `${status}, ${state}`)],
    ["To", ({ to }) => html`<bdi>${to}</bdi>`],
    ["Purpose", (decision) => html`<q><bdi>${revealHidden(decision.purpose)}</bdi></q> ${why(decision)}`],
    ["Time and id", ({ createdAt, id }) => html`${time(createdAt)} <small>${id}</small>`],
  ]);
  const older =
    nextCursor && html`<p><a rel="next" href="/agent?cursor=${nextCursor}">Older decisions</a></p>`;
  return html`${list}${older}`;
}

export function agentPage(agent: AgentView, page: Page<DecisionView>): Promise<Response> {
  const sections = Object.entries({
    Budget: html`${budget(agent)}${limits(agent)}`,
    Mandate: rules(agent.mandate, agent.parent),
    Decisions: decisions(page),
  }).map(
    ([name, content]) =>
      html`<section aria-label="${name}">
        <h2>${name}</h2>
        ${content}
      </section>`,
  );
  return plainPage(`Agent ${agent.handle}`, html`${sections}`);
}
