import { defaultSources, environment } from "configkit-ts";
import settings from "./config.js";
import { startPlatform } from "./platform.js";
import { startServer } from "./server.js";

const platform = await startPlatform();
// The real environment comes later, so it wins over the made-up one.
const config = await settings
  .from(environment({ variables: platform.variables }), defaultSources())
  .validateOnStartup();
const server = await startServer(config);
console.log(`Try ${server.address}/campaign. Stop with Ctrl+C.`);
