/** An O with one quarter paid out, and the name. */
export function Logo() {
  return (
    <span className="inline-flex items-center gap-1.5 text-lg font-semibold tracking-tight">
      <svg aria-hidden viewBox="5 5 22 22" fill="none" strokeWidth="4" className="size-5">
        <path d="M15 10a7 7 0 1 0 7 7" className="stroke-ink" />
        <path d="M17.5 7.5a7 7 0 0 1 7 7" className="stroke-spent" />
      </svg>
      Outlay
    </span>
  );
}
