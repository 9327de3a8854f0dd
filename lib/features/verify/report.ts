/** One fault can spoil millions of rows. The first few say where to look. */
export const MAX_PROBLEMS_PER_CHECK = 100;

export interface Problem {
  /** The account, record, block or line at fault. */
  place: string;
  message: string;
}

export interface CheckResult {
  name: string;
  /** What holds when it passes. */
  title: string;
  problems: Problem[];
  /** There are more problems than those listed. */
  truncated: boolean;
}

export interface Report<Subject extends string, Facts> {
  ok: boolean;
  subject: Subject;
  facts: Facts;
  checks: CheckResult[];
}

export async function collect(
  { name, title }: Pick<CheckResult, "name" | "title">,
  found: AsyncIterable<Problem> | Iterable<Problem>,
): Promise<CheckResult> {
  const problems: Problem[] = [];
  for await (const problem of found) {
    if (problems.length === MAX_PROBLEMS_PER_CHECK) return { name, title, problems, truncated: true };
    problems.push(problem);
  }
  return { name, title, problems, truncated: false };
}

export function toReport<Subject extends string, Facts>(
  subject: Subject,
  facts: Facts,
  checks: CheckResult[],
): Report<Subject, Facts> {
  return { ok: checks.every(({ problems }) => problems.length === 0), subject, facts, checks };
}
