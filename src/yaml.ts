import { type FileOptions, fileSource } from "./sources/file-source.js";
import { parseYaml } from "./sources/formats/yaml.js";
import type { Source } from "./sources/source.js";

/**
 * A YAML file. A string field gets the text as typed, so `0077`, `NO` and `1.20` stay as they are.
 *
 * @example
 * yamlFile("settings.{environment}.yaml", { optional: true })
 */
export function yamlFile(path: string | URL, options?: FileOptions): Source {
  return fileSource(path, parseYaml, options);
}
