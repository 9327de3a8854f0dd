// Loaded into the server under test with --import. It moves `Date` and leaves timers alone.
const RealDate = Date;
let clock = JSON.parse(process.env.OUTLAY_TEST_CLOCK);

const now = () => clock.frozenAtMs ?? RealDate.now() + clock.offsetMs;

globalThis.Date = new Proxy(RealDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length ? args : [now()], newTarget),
  get: (target, property) => (property === "now" ? now : target[property]),
});

process.on("message", (message) => {
  clock = message;
  process.send("clock set");
});
// A test runner that dies must not leave servers behind.
process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
process.channel?.unref();
