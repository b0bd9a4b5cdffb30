import { createHash } from "node:crypto";
import { environment } from "configkit-ts";

export const errorsOf = (builder, ...given) => builder.toReportSync(...given).errors;

export const brief = (errors) => errors.map(({ code, key }) => `${code} ${key}`.trim());

/** `"code key"` for each error. */
export const faults = (builder, ...given) => brief(errorsOf(builder, ...given));

export const load = (builder, ...given) => builder.withOptions({ onWarning() {} }).validateOnStartupSync(...given);

export const vars = (variables, options = {}) => environment({ variables, ...options });

export const BASE62 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
export const HEX = "0123456789abcdef";

/** Random-looking text that is the same on every run. Fake credentials are built from it. */
export function noise(length, alphabet = BASE62, seed = "") {
  const bytes = createHash("shake256", { outputLength: length }).update(`${length}${seed}`).digest();
  return Array.from(bytes, (byte) => alphabet[byte % alphabet.length]).join("");
}
