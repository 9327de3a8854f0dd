/** A fault that the operator can mend. The command line prints its message, without a stack trace. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}
