import type { ReactNode } from "react";
import { cn } from "./cn";

// On a phone a row becomes a small card: a first line of title and end, then the other cells beneath.
const ON_PHONE = {
  title: "max-md:order-1 max-md:min-w-0 max-md:flex-1 max-md:basis-1/2",
  end: "max-md:order-2",
  wide: "max-md:order-3 max-md:basis-full max-md:text-left",
  detail:
    "max-md:order-4 max-md:flex max-md:basis-full max-md:items-center max-md:justify-between max-md:gap-4 max-md:text-right max-md:before:shrink-0 max-md:before:text-muted max-md:before:content-[attr(data-label)]",
  inline: "max-md:order-5",
  figure:
    "max-md:order-5 max-md:mr-2 max-md:text-left max-md:before:block max-md:before:text-xs max-md:before:text-muted max-md:before:content-[attr(data-label)]",
  actions: "max-md:order-6 max-md:ml-auto",
  hidden: "max-md:hidden",
};

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** Amounts and actions go on the right. */
  align?: "right";
  /** Keeps the header for screen readers only. */
  hideHeader?: boolean;
  /** The first column defaults to `title`, the rest to `detail`, a line with the header as its label. */
  phone?: keyof typeof ON_PHONE;
  /** For the header and cells; prefix widths with `md:`. */
  className?: string;
}

interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string;
  rowClassName?: (row: Row) => string | false | undefined;
}

/** Goes straight inside a `Card`. */
export function Table<Row>({ label, columns, rows, rowKey, rowClassName }: TableProps<Row>) {
  return (
    <div className="relative md:overflow-x-auto">
      <table aria-label={label} className="w-full max-md:block">
        <thead className="max-md:sr-only">
          <tr className="border-b">
            {columns.map((column) => (
              <th
                key={column.header}
                scope="col"
                className={cn(
                  "h-9 px-3 text-left text-xs font-medium whitespace-nowrap text-muted first:pl-4 last:pr-4",
                  column.align === "right" && "text-right",
                  column.className,
                )}
              >
                <span className={cn(column.hideHeader && "sr-only")}>{column.header}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="divide-y max-md:block">
          {rows.map((row) => (
            <tr
              key={rowKey(row)}
              className={cn(
                "relative hover:bg-sunken/60 max-md:flex max-md:flex-wrap max-md:items-center max-md:gap-x-3 max-md:gap-y-1.5 max-md:px-4 max-md:py-3",
                rowClassName?.(row),
              )}
            >
              {columns.map((column, index) => (
                <td
                  key={column.header}
                  data-label={column.hideHeader ? "" : column.header}
                  className={cn(
                    "max-md:min-w-0 max-md:empty:hidden md:h-11 md:px-3 md:py-2 md:first:pl-4 md:last:pr-4",
                    column.align === "right" && "text-right",
                    ON_PHONE[column.phone ?? (index === 0 ? "title" : "detail")],
                    column.className,
                  )}
                >
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
