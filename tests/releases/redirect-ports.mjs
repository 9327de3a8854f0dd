// Loaded into the server under test with --import. A stored address, often encrypted, names a fixed port, and
// this sends its connections to the stand-in that listens on a free one today.
import { Socket } from "node:net";

const ports = JSON.parse(process.env.OUTLAY_TEST_PORTS);
const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  // net.connect passes its arguments on as one array.
  const [options] = args.flat();
  if (ports[options?.port]) options.port = ports[options.port];
  return connect.apply(this, args);
};
