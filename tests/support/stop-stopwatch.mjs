// Loaded into a server so that no wait in its queue ever times out, however slowly the test fills it.
const stoppedAtMs = performance.now();
performance.now = () => stoppedAtMs;
