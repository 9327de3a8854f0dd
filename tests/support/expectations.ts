/** For `toMatchObject`: an answer with this status and error code, and perhaps this field. */
export function refusal(status: number, code: string, field?: string) {
  return { status, body: { error: { code, ...(field && { field }) } } };
}

/** How many answers had each decision status, or else each error code. */
export function tally(answers: { body: { status?: string; error?: { code: string } } }[]) {
  const counts: Record<string, number> = {};
  for (const { body } of answers) {
    const outcome = body.error?.code ?? body.status ?? "unknown";
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  return counts;
}

export function times<Result>(count: number, run: (index: number) => Promise<Result>): Promise<Result[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => run(index)));
}
