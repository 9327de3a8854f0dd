export { revealHidden } from "@/lib/domain/reveal-hidden";
