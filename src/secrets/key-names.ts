import { isIndex, type Path, wordsOf } from "../core/keys.js";

const set = (words: string) => new Set(words.split(" "));

const PASSWORD_WORDS = set("password passwd pwd pass passphrase passcode");
const CREDENTIAL_WORDS = set("secret token credential apikey apitoken authtoken accesskey secretkey privatekey pepper");
/** `key` alone is too common (`cacheKey`, `partitionKey`); after these words it is a credential. */
const KEY_KINDS = set(
  "api access secret private signing sign encryption encrypt decryption crypto master license licence account " +
    "auth app application hmac jwt aes subscription shared security admin service client consumer webhook " +
    "stripe openai anthropic sendgrid",
);
/** A key that starts so is a switch or a bound: `requirePassword`, `maxTokens`. */
const SWITCH_WORDS = set("max min num require requires use show hide allow enable disable has is with include");
/** `cancellationToken`, `firstPass`. */
const OTHER_SENSES = set(
  "cancellation continuation page next design start end stop eos bos pad first second by render",
);
/** These may follow the credential's word without changing what the key holds: `passwordValue`, `apiKey2`. */
const FILLER = /^(?:value|string|text|base|base64|b64|hex|pem|primary|secondary|old|new|prod|live|test|dev|v?\d+)$/;
const DESCRIPTIVE_WORDS = set(
  "name names path file dir directory url uri endpoint provider type kind mode header prefix region ttl enabled " +
    "length backend engine mount store source vault manager scheme",
);
const PUBLIC_WORDS = set(
  "id ids sid uuid guid hash hashes checksum digest sha sha1 sha256 sha384 sha512 md5 etag commit revision rev ref " +
    "version build release fingerprint thumbprint integrity public publishable cert certificate kid tag address site",
);

export type CredentialKind = "password" | "key";

function kindOf(words: readonly string[]): CredentialKind | undefined {
  const end = words.findLastIndex((word) => !FILLER.test(word));
  const word = (words[end] ?? "").replace(/\d{1,3}$/, "");
  const before = words[end - 1] ?? "";
  if (end > 0 && (SWITCH_WORDS.has(words[0] as string) || OTHER_SENSES.has(before))) return undefined;
  const singular = word === "pass" ? word : word.replace(/s$/, "");
  if (PASSWORD_WORDS.has(singular) || /pass(?:word|wd)$/.test(singular)) return "password";
  if (words.includes("public") || words.includes("publishable")) return undefined;
  const named = CREDENTIAL_WORDS.has(singular) || /(?:secret|apikey)$/.test(singular) || word === "authorization";
  return named || (singular === "key" && KEY_KINDS.has(before)) ? "key" : undefined;
}

/** The words of a path's last name, and of the name before it. A list's items go by the list's name. */
export function lastNames(path: Path): [own: string[], parent: string[]] {
  const names = path.filter((key) => !isIndex(key));
  return [wordsOf(names.at(-1) ?? ""), wordsOf(names.at(-2) ?? "")];
}

/** Whether the key names a credential, by whole words: `apiKey` and `Jwt:Key` do, `tokenTtl` does not. */
export function credentialKind(path: Path): CredentialKind | undefined {
  const [own, parent] = lastNames(path);
  const kind = kindOf(own.length === 1 && own[0] === "key" ? [...parent, ...own] : own);
  if (kind) return kind;
  const last = own.at(-1) ?? "";
  const inCollection = /^(?:keys|secrets|passwords)$/.test(parent.at(-1) ?? "");
  return inCollection && !DESCRIPTIVE_WORDS.has(last) && !PUBLIC_WORDS.has(last) ? kindOf(parent) : undefined;
}

/** Whether the key says that a random-looking value is public: an id, a hash, a checksum. */
export function namesPublicValue(path: Path): boolean {
  const [own, parent] = lastNames(path);
  return own.some((word) => PUBLIC_WORDS.has(word)) || /^(?:ids|hashes|checksums|digests)$/.test(parent.at(-1) ?? "");
}
