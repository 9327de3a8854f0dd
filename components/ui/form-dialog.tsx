"use client";

import type { ReactNode } from "react";
import { Button } from "./button";
import { Dialog, DialogFooter } from "./dialog";
import { Form } from "./form";
import { Notice } from "./notice";

interface FormDialogProps {
  title: string;
  description?: ReactNode;
  wide?: boolean;
  submitLabel: string;
  /** What `useAction` gives. */
  action: { busy: boolean; error: Error | null; formError: string | undefined };
  onSubmit: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** A dialog that is one form. Mount it to open it. */
export function FormDialog({
  submitLabel,
  action,
  onSubmit,
  onClose,
  children,
  ...heading
}: FormDialogProps) {
  return (
    <Dialog open onOpenChange={onClose} {...heading}>
      <Form error={action.error} onSubmit={onSubmit}>
        {children}
        {action.formError && <Notice tone="bad">{action.formError}</Notice>}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={action.busy}>
            {submitLabel}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
