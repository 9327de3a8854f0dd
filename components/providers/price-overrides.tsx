"use client";

import { Pencil, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Loaded } from "@/components/ui/loaded";
import { Menu, MenuItem } from "@/components/ui/menu";
import { Money } from "@/components/ui/money";
import { type Column, Table } from "@/components/ui/table";
import { formatCount } from "@/lib/client/model-call";
import { useOperation } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { listModelPrices, type ModelPriceView, type ProviderName } from "@/lib/contracts/providers";
import { DeletePriceDialog, PriceDialog, RATE_LABELS, RATES } from "./price-dialogs";
import { VENDORS } from "./vendors";

const COLUMNS: Column<ModelPriceView>[] = [
  { header: "Model", cell: ({ model }) => <span className="font-mono text-xs wrap-anywhere">{model}</span> },
  ...RATES.map((rate) => ({
    header: RATE_LABELS[rate],
    align: "right" as const,
    cell: (price: ModelPriceView) => price[rate] && <Money amount={price[rate]} />,
  })),
  {
    header: "Context window",
    align: "right",
    cell: ({ contextWindow }) =>
      contextWindow && <span className="tabular-nums">{formatCount(contextWindow)}</span>,
  },
];

const ACTIONS: Column<ModelPriceView> = {
  header: "Actions",
  hideHeader: true,
  align: "right",
  phone: "end",
  className: "md:w-12",
  cell: (price) => <PriceActions price={price} />,
};

export function PriceOverrides({ provider }: { provider: ProviderName }) {
  const prices = useOperation(listModelPrices, { params: { provider } });
  const isAdmin = useHasRole("admin");
  const [adding, setAdding] = useState(false);
  return (
    <div className="border-t">
      <div className="flex items-center justify-between gap-4 px-4 py-3">
        <div>
          <h3 className="font-medium">Price overrides</h3>
          <p className="text-muted">
            {prices.data?.data.length === 0
              ? "None. Known models use the bundled prices, and any other model is refused."
              : "Dollars for a million tokens. Other known models use the bundled prices."}
          </p>
        </div>
        {isAdmin && (
          <Button size="sm" onClick={() => setAdding(true)}>
            <Plus aria-hidden />
            Set a price
          </Button>
        )}
      </div>
      <Loaded query={prices}>
        {({ data }) =>
          data.length > 0 && (
            <div className="border-t">
              <Table
                label={`${VENDORS[provider].label} price overrides`}
                columns={isAdmin ? [...COLUMNS, ACTIONS] : COLUMNS}
                rows={data}
                rowKey={({ model }) => model}
              />
            </div>
          )
        }
      </Loaded>
      {adding && <PriceDialog provider={provider} onClose={() => setAdding(false)} />}
    </div>
  );
}

function PriceActions({ price }: { price: ModelPriceView }) {
  const [open, setOpen] = useState<"edit" | "delete">();
  const close = () => setOpen(undefined);
  return (
    <>
      <Menu label={`More for ${price.model}`}>
        <MenuItem onSelect={() => setOpen("edit")}>
          <Pencil aria-hidden /> Edit
        </MenuItem>
        <MenuItem danger onSelect={() => setOpen("delete")}>
          <Trash2 aria-hidden /> Delete
        </MenuItem>
      </Menu>
      {open === "edit" && <PriceDialog provider={price.provider} price={price} onClose={close} />}
      {open === "delete" && <DeletePriceDialog price={price} onClose={close} />}
    </>
  );
}
