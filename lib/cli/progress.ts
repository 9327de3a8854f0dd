/** Quick work shows nothing. A log gets a line now and then, and a terminal one line that changes. */
const TERMINAL_EVERY_MS = 500;
const LOG_EVERY_MS = 5000;
const CLEAR_LINE = "\r\u001b[K";

/** Shows the step that `work` last reported on standard error, which leaves standard output to the result. */
export async function withProgress<Result>(
  work: (report: (step: string) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const began = performance.now();
  let step = "Working";
  const show = () => {
    const line = `${step} (${Math.round((performance.now() - began) / 1000)} s)`;
    stderr.write(stderr.isTTY ? CLEAR_LINE + line : `${line}\n`);
  };
  const timer = setInterval(show, stderr.isTTY ? TERMINAL_EVERY_MS : LOG_EVERY_MS);
  try {
    return await work((latest) => (step = latest));
  } finally {
    clearInterval(timer);
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}
