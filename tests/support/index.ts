export { cleanUp, onCleanup } from "./cleanup";
export { launch, launchCli, projectRoot, runCli, temporaryFolder } from "./cli";
export { type Client, createClient } from "./client";
export { createDatabase, query } from "./database";
export { refusal, tally, times } from "./expectations";
export { type Outlay, startOutlay, type TestAgent } from "./outlay";
export { createUser, openSession, PASSWORD, signInAs, submitSignIn } from "./people";
export { type Received, startReceiver } from "./receiver";
export { expectVerified, runVerify } from "./verify";
