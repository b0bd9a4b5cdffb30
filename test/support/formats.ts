import { configKit, dotenvFile, iniFile, jsonFile } from "configkit-ts";
import { tomlFile } from "configkit-ts/toml";
import { xmlFile } from "configkit-ts/xml";
import { yamlFile } from "configkit-ts/yaml";
import { folder, writeFiles } from "./files";

export const SOURCES = { json: jsonFile, yaml: yamlFile, toml: tomlFile, xml: xmlFile, ini: iniFile, env: dotenvFile };

/** A builder that reads `content` from a real file named `a.<format>`. */
export function fromFile(format, content, shape, options = {}, directory = folder()) {
  writeFiles(directory, { [`a.${format}`]: content });
  return configKit(shape)
    .from(SOURCES[format](`a.${format}`, options))
    .withOptions({ directory });
}
