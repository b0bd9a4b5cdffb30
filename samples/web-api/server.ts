import Fastify from "fastify";
import type { Settings } from "./config.js";

export async function startServer({ application, externalApi, logging, campaign }: Settings) {
  const server = Fastify({ logger: { level: logging.level }, bodyLimit: application.bodyLimit });

  server.get("/campaign", async () => {
    const answer = await fetch(new URL("/rates", externalApi.baseUrl), {
      headers: { authorization: `Bearer ${externalApi.apiKey}` },
      signal: AbortSignal.timeout(externalApi.timeout),
    });
    const rates = (await answer.json()) as { USD: number };
    const discount = { EUR: campaign.discountAmount, USD: campaign.discountAmount * rates.USD };
    return { service: application.name, campaign: campaign.name, endsAt: campaign.endsAt, discount };
  });

  const address = await server.listen({ host: application.host, port: application.port });
  return { address, close: () => server.close() };
}
