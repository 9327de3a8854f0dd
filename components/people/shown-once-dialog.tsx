import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { ShownOnceSecret } from "@/components/ui/secret";

interface ShownOnceProps {
  title: string;
  description: string;
  label: string;
  value: string;
  onClose: () => void;
}

export function ShownOnceDialog({ label, value, onClose, ...heading }: ShownOnceProps) {
  return (
    <Dialog open onOpenChange={onClose} {...heading}>
      <ShownOnceSecret label={label} value={value} />
      <DialogFooter cancel="Done" />
    </Dialog>
  );
}
