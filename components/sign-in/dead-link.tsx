import Link from "next/link";
import { Button } from "@/components/ui/button";
import { StandalonePage } from "@/components/ui/standalone-page";

export function DeadLink() {
  return (
    <StandalonePage
      title="This link no longer works"
      description="It was already used, has expired or was not copied whole. Ask an admin for a new one."
    >
      <Button asChild>
        <Link href="/login" prefetch={false}>
          Go to sign in
        </Link>
      </Button>
    </StandalonePage>
  );
}
