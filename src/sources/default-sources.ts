import { commandLine } from "./command-line.js";
import { environment } from "./environment.js";
import { dotenvFile, jsonFile } from "./files.js";
import type { Source } from "./source.js";
import { userSecrets } from "./user-secrets.js";

/**
 * What a builder reads without `from`: `appsettings.json`, `appsettings.{environment}.json`, user secrets,
 * `.env`, variables and flags. All are optional, and the last wins.
 *
 * @example
 * builder.from(defaultSources(), secretsDirectory("/run/secrets", { optional: true }))
 */
export function defaultSources(): Source[] {
  const optional = true;
  return [
    jsonFile("appsettings.json", { optional }),
    jsonFile("appsettings.{environment}.json", { optional }),
    userSecrets(),
    dotenvFile(".env", { optional }),
    environment(),
    commandLine(),
  ];
}
