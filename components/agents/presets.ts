export const PRESET_RULES = ["perCallLimit", "perRunLimit", "dailyLimit", "requireApprovalAbove"] as const;
export type PresetAmounts = Record<(typeof PRESET_RULES)[number] | "balance", string>;

interface Preset {
  name: string;
  summary: string;
  amounts: PresetAmounts;
}

const NONE: PresetAmounts = {
  perCallLimit: "",
  perRunLimit: "",
  dailyLimit: "",
  requireApprovalAbove: "",
  balance: "",
};

export const PRESETS = {
  starter: {
    name: "Starter",
    summary: "$2 a call, $10 a run and $25 a day. Alerts at 20% of a balance.",
    amounts: { ...NONE, perCallLimit: "2", perRunLimit: "10", dailyLimit: "25" },
  },
  review: {
    name: "Review above a threshold",
    summary: "Small payments go through, and a person approves the rest.",
    amounts: { ...NONE, dailyLimit: "50", requireApprovalAbove: "10" },
  },
  perRun: {
    name: "Per run",
    summary: "A budget for each run, and a daily limit too.",
    amounts: { ...NONE, perRunLimit: "5", dailyLimit: "50" },
  },
  zeroBalance: {
    name: "Zero balance until topped up",
    summary: "It spends only what an admin gives it.",
    amounts: { ...NONE, balance: "0" },
  },
} satisfies Record<string, Preset>;

export type PresetId = keyof typeof PRESETS;
