"use client";

import { X } from "lucide-react";
import { Dialog as RadixDialog } from "radix-ui";
import { useRef, type ReactNode } from "react";
import { Button } from "./button";
import { cn } from "./cn";
import { Notice } from "./notice";

export interface DialogProps {
  open: boolean;
  onOpenChange: (open: boolean) => void;
  title: ReactNode;
  description?: ReactNode;
  wide?: boolean;
  role?: "dialog" | "alertdialog";
  children?: ReactNode;
}

/** A centred dialog, and a bottom sheet on a phone. Its children mount afresh each time it opens. */
export function Dialog({
  open,
  onOpenChange,
  title,
  description,
  wide,
  role = "dialog",
  children,
}: DialogProps) {
  const opener = useRef<Element | null>(null);
  return (
    <RadixDialog.Root open={open} onOpenChange={onOpenChange}>
      <RadixDialog.Portal>
        <RadixDialog.Overlay className="fixed inset-0 z-50 bg-scrim" />
        <RadixDialog.Content
          role={role}
          {...(description ? {} : { "aria-describedby": undefined })}
          // A stray click must not throw away a half-filled form or a key that is shown once.
          onInteractOutside={(event) => event.preventDefault()}
          // Radix returns the focus only to a trigger of its own, and these dialogs open from anywhere.
          onOpenAutoFocus={() => (opener.current = document.activeElement)}
          onCloseAutoFocus={() => opener.current instanceof HTMLElement && opener.current.focus()}
          className={cn(
            "overlay fixed inset-x-0 mx-auto flex flex-col gap-4 overflow-y-auto p-5 outline-none max-sm:bottom-0 max-sm:max-h-[92dvh] max-sm:rounded-b-none sm:rounded-xl",
            wide ? "sm:top-[5vh] sm:max-h-[90vh] sm:max-w-2xl" : "sm:top-[12vh] sm:max-h-[80vh] sm:max-w-md",
          )}
        >
          <div className="flex flex-col gap-1 pr-8">
            <RadixDialog.Title className="text-lg font-semibold tracking-tight wrap-anywhere">
              {title}
            </RadixDialog.Title>
            {description && (
              <RadixDialog.Description asChild>
                <div className="text-muted">{description}</div>
              </RadixDialog.Description>
            )}
          </div>
          {children}
          <RadixDialog.Close asChild>
            <Button variant="ghost" size="icon" aria-label="Close" className="absolute top-4 right-4">
              <X aria-hidden />
            </Button>
          </RadixDialog.Close>
        </RadixDialog.Content>
      </RadixDialog.Portal>
    </RadixDialog.Root>
  );
}

/** The row of buttons that ends a dialog. `cancel` labels the one that closes it; null leaves it out. */
export function DialogFooter({
  cancel = "Cancel",
  children,
}: {
  cancel?: string | null;
  children?: ReactNode;
}) {
  return (
    <div className="flex justify-end gap-2 pt-1 max-sm:*:flex-1">
      {cancel && (
        <RadixDialog.Close asChild>
          <Button>{cancel}</Button>
        </RadixDialog.Close>
      )}
      {children}
    </div>
  );
}

interface ConfirmProps extends Omit<DialogProps, "wide" | "role"> {
  confirmLabel: string;
  danger?: boolean;
  busy?: boolean;
  error?: string | null;
  /** The dialog stays open until its owner closes it, so that a failure can be shown. */
  onConfirm: () => void;
}

export function ConfirmDialog({
  confirmLabel,
  danger,
  busy,
  error,
  onConfirm,
  children,
  ...dialog
}: ConfirmProps) {
  return (
    <Dialog role="alertdialog" {...dialog}>
      {children}
      {error && <Notice tone="bad">{error}</Notice>}
      <DialogFooter>
        <Button variant={danger ? "danger" : "primary"} busy={busy} onClick={onConfirm}>
          {confirmLabel}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
