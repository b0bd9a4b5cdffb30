import type { Path } from "../core/keys.js";
import { embeddedSecrets } from "./embedded.js";
import { credentialKind, lastNames, namesPublicValue } from "./key-names.js";
import { isCommitHash, looksRandom } from "./randomness.js";
import { isReference, isStandIn } from "./stand-ins.js";

const SWITCH = /^(?:true|false|yes|no|on|off|none|null|required|optional|enabled|disabled|include|omit|same-origin)$/i;
const QUANTITY = /^\d{1,7}(?:\.\d+)? ?(?:ms|s|m|h|d)?$/;
/** Where a credential is kept or obtained, as in `privateKey: "/etc/tls/key.pem"`. */
const LOCATION =
  /^(?:(?:\.{1,2}|~|\/(?:etc|run|var|opt|home|usr|mnt|srv|tmp|app|secrets))\/[\w./-]+|[A-Z]:\\[\w.\\ -]+|[\w./-]+\.(?:pem|key|json|p12|pfx|jks))$/;

function isNamedCredential(path: Path, text: string): boolean {
  const kind = credentialKind(path);
  if (!kind || SWITCH.test(text)) return false;
  // `accessToken: "15m"` under `Lifetimes`, or `tokens: 4096`, is an amount.
  return kind === "password" || !(QUANTITY.test(text) && /^tokens?$/.test(lastNames(path)[0].at(-1) ?? ""));
}

function isRandomValue(path: Path, text: string): boolean {
  if (!looksRandom(text) || namesPublicValue(path)) return false;
  return !isCommitHash(text) || lastNames(path)[0].includes("key");
}

/** Whether a value must be kept out of every output. It errs toward hiding: `changeme` may be the real password. */
export function mayBeSecret(path: Path, text: string): boolean {
  return isNamedCredential(path, text) || !embeddedSecrets(text).next().done || isRandomValue(path, text);
}

/** What kind of real secret a value is, if any. It errs toward passing, since a false alarm stops a deployment. */
export function identifySecret(path: Path, text: string, declared: boolean): string | undefined {
  if (isStandIn(text)) return undefined;
  let onlyStandIns = false;
  for (const { what, part } of embeddedSecrets(text)) {
    if (!isStandIn(part)) return what;
    onlyStandIns = true;
  }
  // `Host=db;Password=${DB_PASSWORD}` is a template for a secret.
  if (onlyStandIns || isReference(text.replace(/^(?:\$\{\w+\}[:/@.-]?){1,8}(?=\$\{)/, ""))) return undefined;
  if (declared) return "a secret";
  if (isNamedCredential(path, text)) {
    const isAddress = /^https?:\/\/[^\s?@]+$/.test(text) && !/[\w-]{24}/.test(text);
    return LOCATION.test(text) || isAddress ? undefined : "a secret";
  }
  return isRandomValue(path, text) ? "a long random value" : undefined;
}
