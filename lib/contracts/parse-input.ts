import type { z } from "zod";
import { invalidField, OutlayError } from "./errors";

const KINDS: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  object: "a JSON object",
  record: "a JSON object",
  string: "a string",
};

const UNITS: Record<string, string> = { string: " characters", array: " items" };

/** Words zod's own findings so that they continue a sentence that starts with the field's name. */
const wordIssue: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined ? "is required" : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "too_small":
      if (issue.origin in UNITS && issue.minimum === 1) return "must not be empty";
      return `must be at least ${issue.minimum}${UNITS[issue.origin] ?? ""}`;
    case "too_big":
      return `must be at most ${issue.maximum}${UNITS[issue.origin] ?? ""}`;
    case "invalid_value":
      return `must be one of: ${issue.values.map(String).join(", ")}`;
    case "invalid_format":
      return `is not a valid ${issue.format}`;
    default:
      return "is not valid";
  }
};

/** Parses what a caller sent, or throws a 400 that names the field and the cause. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  subject = "The body",
): z.output<Schema> {
  const result = schema.safeParse(input, { error: wordIssue });
  if (result.success) return result.data;

  // A misspelt field also leaves the real one missing, and the misspelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = issue?.path.map(String) ?? [];
  if (issue?.code === "unrecognized_keys") {
    throw invalidField([...path, issue.keys[0]].join("."), "is not a known field");
  }
  const problem = issue?.message ?? "is not valid";
  throw path.length > 0
    ? invalidField(path.join("."), problem)
    : new OutlayError("invalid_request", `${subject} ${problem}.`);
}
