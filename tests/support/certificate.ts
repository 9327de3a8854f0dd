import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./cli";

/** A self-signed certificate for 127.0.0.1. A server trusts it if NODE_EXTRA_CA_CERTS names `file`. */
export function createCertificate() {
  const folder = temporaryFolder();
  const [keyFile, file] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const request =
    "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-keyout", keyFile, "-out", file], { stdio: "pipe" });
  return { file, key: readFileSync(keyFile), cert: readFileSync(file) };
}
