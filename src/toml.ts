import { type FileOptions, fileSource } from "./sources/file-source.js";
import { parseToml } from "./sources/formats/toml.js";
import type { Source } from "./sources/source.js";

/**
 * A TOML file. A date with no offset is in UTC.
 *
 * @example
 * tomlFile("settings.{environment}.toml", { optional: true })
 */
export function tomlFile(path: string | URL, options?: FileOptions): Source {
  return fileSource(path, parseToml, options);
}
