import { LoaderCircle } from "lucide-react";
import { Slot } from "radix-ui";
import type { ComponentProps } from "react";
import { cn } from "./cn";

const VARIANTS = {
  primary: "bg-ink text-surface shadow-control hover:bg-ink/85",
  secondary: "border border-line-strong bg-raised text-ink shadow-control hover:bg-hover",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-bad text-surface shadow-control hover:bg-bad/90",
  dangerQuiet: "border border-line-strong bg-raised text-bad shadow-control hover:bg-bad-soft",
};

const SIZES = {
  md: "h-8 px-3 max-md:h-10",
  sm: "h-7 px-2.5 max-md:h-9",
  icon: "size-7 max-md:size-9",
};

export interface ButtonProps extends ComponentProps<"button"> {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  /** Shows a spinner and refuses further clicks. */
  busy?: boolean;
  /** Styles the one child, such as a link, instead of drawing a button. */
  asChild?: boolean;
}

export function Button({
  variant = "secondary",
  size = "md",
  busy = false,
  asChild = false,
  className,
  disabled,
  children,
  ...props
}: ButtonProps) {
  const classes = cn(
    "relative inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md text-sm font-medium whitespace-nowrap transition-colors select-none disabled:pointer-events-none disabled:opacity-50 [&_svg]:size-3.5 [&_svg]:shrink-0",
    VARIANTS[variant],
    SIZES[size],
    className,
  );
  if (asChild) {
    return (
      <Slot.Root className={classes} {...props}>
        {children}
      </Slot.Root>
    );
  }
  return (
    <button type="button" className={classes} disabled={disabled || busy} aria-busy={busy} {...props}>
      {/* The label keeps its room under the spinner, so nothing shifts. */}
      <span className={cn("inline-flex items-center gap-1.5", busy && "opacity-0")}>{children}</span>
      {busy && <LoaderCircle aria-hidden className="absolute animate-spin" />}
    </button>
  );
}
