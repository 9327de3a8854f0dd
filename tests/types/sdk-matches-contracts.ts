// Never run: the type check fails here when the SDK and the API's contracts drift apart.
import type * as Sdk from "@outlay/sdk";
import { expectTypeOf } from "vitest";
import type { z } from "zod";
import type * as agents from "@/lib/contracts/agents";
import type * as alerts from "@/lib/contracts/alerts";
import type { Backtest } from "@/lib/contracts/backtests";
import type * as charges from "@/lib/contracts/charges";
import type * as decisions from "@/lib/contracts/decisions";
import type { DirectorySettingsView, EntryView } from "@/lib/contracts/directory";
import type { EventType, TEST_EVENT_TYPE } from "@/lib/contracts/events";
import type * as evidence from "@/lib/contracts/evidence";
import type * as installation from "@/lib/contracts/installation";
import type { mandateIn } from "@/lib/contracts/mandates";
import type * as merchants from "@/lib/contracts/merchants";
import type { ResponseOf } from "@/lib/contracts/operation";
import type * as payments from "@/lib/contracts/payments";
import type * as providers from "@/lib/contracts/providers";
import type { WebhookView } from "@/lib/contracts/webhooks";
import type * as x402 from "@/lib/contracts/x402";

/** True where each type can stand in for the other. */
type Agree<A, B> = [A, B] extends [B, A] ? true : false;
type FieldsOf<Schema extends z.ZodType> = keyof z.input<Schema>;

expectTypeOf<Agree<Sdk.Decision, decisions.DecisionView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Agent, agents.AgentView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Alert, alerts.AlertView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.AlertRules, alerts.AlertRulesView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Backtest, Backtest>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Ledger, ResponseOf<typeof agents.getAgentLedger>>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.RotatedKey, ResponseOf<typeof agents.rotateKey>>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Preview, ResponseOf<typeof payments.previewPayment>>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Controls, ResponseOf<typeof installation.getControls>>>().toEqualTypeOf<true>();
expectTypeOf<Sdk.WebhookEvent["type"]>().toEqualTypeOf<EventType | typeof TEST_EVENT_TYPE>();
expectTypeOf<Agree<Sdk.DirectoryEntry, EntryView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.DirectorySettings, DirectorySettingsView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Receipt, evidence.Receipt>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Evidence, evidence.Evidence>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.PublicKey, evidence.PublicKey>>().toEqualTypeOf<true>();
expectTypeOf<keyof Sdk.BundleQuery>().toEqualTypeOf<keyof evidence.BundleQuery>();
expectTypeOf<Agree<Sdk.Webhook, WebhookView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Provider, providers.ProviderView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.ModelPrice, providers.ModelPriceView>>().toEqualTypeOf<true>();

// The API refuses a field that it does not know, so inputs must have exactly its names.
expectTypeOf<keyof Sdk.Payment>().toEqualTypeOf<FieldsOf<typeof payments.paymentIn>>();
expectTypeOf<keyof Sdk.MandateInput>().toEqualTypeOf<FieldsOf<typeof mandateIn>>();
expectTypeOf<keyof Sdk.DecisionQuery>().toEqualTypeOf<FieldsOf<typeof decisions.listDecisions.query>>();
expectTypeOf<keyof Sdk.AlertQuery>().toEqualTypeOf<FieldsOf<typeof alerts.listAlerts.query>>();
expectTypeOf<keyof Sdk.AlertRulesInput>().toEqualTypeOf<FieldsOf<typeof alerts.setAlertRules.body>>();
expectTypeOf<keyof Sdk.AgentQuery>().toEqualTypeOf<FieldsOf<typeof agents.listAgents.query>>();
expectTypeOf<Exclude<keyof Sdk.NewAgent, "budget"> | "team">().toEqualTypeOf<
  FieldsOf<typeof agents.createAgent.body>
>();
expectTypeOf<keyof Sdk.ProviderInput>().toEqualTypeOf<FieldsOf<typeof providers.setProvider.body>>();
expectTypeOf<keyof Sdk.ModelPriceInput>().toEqualTypeOf<FieldsOf<typeof providers.setModelPrice.body>>();

expectTypeOf<Agree<Sdk.Merchant, merchants.MerchantView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.PrepaidBalance, merchants.PrepaidBalanceView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Payout, merchants.PayoutView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Charge, charges.ChargeView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.PaymentRequest, charges.PaymentRequestView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.Token, ResponseOf<typeof charges.createToken>>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.X402Quote, ResponseOf<typeof x402.quoteX402Payment>>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.X402Payment, x402.X402PaymentView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.X402Settings, x402.X402SettingsView>>().toEqualTypeOf<true>();
expectTypeOf<Agree<Sdk.X402Payee, x402.X402PayeeView>>().toEqualTypeOf<true>();
