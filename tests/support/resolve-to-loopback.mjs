// Loaded into the server under test with --import. Every name under .test resolves to 127.0.0.1.
import dns from "node:dns";
import { syncBuiltinESMExports } from "node:module";

const { lookup } = dns;
dns.lookup = (name, ...rest) => lookup(name.endsWith(".test") ? "127.0.0.1" : name, ...rest);
syncBuiltinESMExports();
