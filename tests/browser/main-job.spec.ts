import { test } from "../support/browser";
import { doMainJob } from "../support/main-job";

test("an agent pays, a reviewer approves, the agent resumes, and Revoke stops only that agent", async ({
  page,
  outlay,
}) => {
  await doMainJob(page, outlay);
});
