import { randomBytes } from "node:crypto";
import Fastify from "fastify";

/** Plays the part of a deployment: it runs the external API on loopback, and makes up the secrets. */
export async function startPlatform() {
  const api = Fastify();
  api.get("/", async () => "ok");
  api.get("/rates", async () => ({ USD: 1.2 }));
  const address = await api.listen({ host: "127.0.0.1", port: 0 });
  const secret = () => randomBytes(32).toString("hex");

  const variables = {
    DATABASE__CONNECTION_STRING: `postgres://shop:${secret()}@localhost/shop`,
    EXTERNAL_API__BASE_URL: address,
    EXTERNAL_API__API_KEY: secret(),
    SECURITY__SIGNING_KEY: secret(),
  };
  return { variables, close: () => api.close() };
}
