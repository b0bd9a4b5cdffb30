import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { folder } from "./files";

/** Listens on loopback until the test ends. */
export async function listen(server, wanted = 0) {
  const sockets = new Set<{ destroy(): void }>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
  });
  await once(server.listen(wanted, "127.0.0.1"), "listening");
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(close);
  const { port } = server.address();
  return { port, url: `http://127.0.0.1:${port}`, close, sockets };
}

export const serve = (handler) => listen(createServer(handler));

export async function closedPort() {
  const server = await serve(() => {});
  await server.close();
  return server;
}

export function selfSigned(days = 10) {
  const directory = folder();
  const subject = "-subj /CN=localhost -addext subjectAltName=IP:127.0.0.1";
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem ${subject}`;
  execFileSync("openssl", [...args.split(" "), "-days", String(days)], { cwd: directory, stdio: "ignore" });
  const read = (name) => readFileSync(join(directory, name), "utf8");
  return { path: join(directory, "cert.pem"), cert: read("cert.pem"), key: read("key.pem") };
}
