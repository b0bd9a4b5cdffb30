import { type FileOptions, fileSource } from "./sources/file-source.js";
import { parseXml } from "./sources/formats/xml.js";
import type { Source } from "./sources/source.js";

/**
 * An XML file. The root element's name is ignored, attributes are keys, and repeated elements are a list.
 *
 * @example
 * xmlFile("settings.{environment}.xml", { optional: true })
 */
export function xmlFile(path: string | URL, options?: FileOptions): Source {
  return fileSource(path, parseXml, options);
}
