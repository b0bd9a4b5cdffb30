import { credentialKind } from "./key-names.js";
import { PROVIDERS } from "./providers.js";
import { looksRandom } from "./randomness.js";

/** A credential inside a text. */
export interface Embedded {
  /** For a message: "a GitHub token". */
  readonly what: string;
  readonly part: string;
}

const PAIR_NAME = /(?<![\w.-])([A-Za-z][\w.-]{1,40})(?: {0,8}=|":) {0,8}/g;
const PAIR_VALUE = /"([^"]{0,512})"|'([^']{0,512})'|(<[^<>]{1,80}>|\$\{[^}]{1,200}\}|[^;&\s]{1,512})/y;
const QUERY_CREDENTIAL = /^(?:key|sig|signature|x-amz-signature|x-goog-signature|auth)$/i;
let providerForms: RegExp | undefined;

function* providerTokens(text: string): Generator<Embedded> {
  providerForms ??= new RegExp(`(?<![\\w-])(?:${PROVIDERS.map(([, form]) => `(${form})`).join("|")})`, "g");
  for (const match of text.matchAll(providerForms)) {
    const [what] = PROVIDERS.find((_, index) => match[index + 1]) as (typeof PROVIDERS)[number];
    yield { what, part: match[0] };
  }
}

function* headerTokens(text: string): Generator<Embedded> {
  for (const [, part = ""] of text.matchAll(/\bBearer {1,4}([\w.~+/-]{8,}={0,2})/gi)) {
    // "Bearer authentication" is prose.
    if (!/^[A-Z]?[a-z]{1,15}\.?$/.test(part)) yield { what: "a bearer token", part };
  }
  for (const [, part = ""] of text.matchAll(/\bBasic {1,4}([A-Za-z\d+/]{4,}={0,2})/gi)) {
    const decoded = Buffer.from(part, "base64").toString("latin1");
    if (part.length % 4 === 0 && decoded.includes(":") && !/[^ -~]/.test(decoded)) {
      yield { what: "a basic authorization header", part };
    }
  }
}

function* urlPasswords(text: string): Generator<Embedded> {
  for (const rest of text.split("://").slice(1)) {
    const token = /^([\w-]{32,200})@(?!\S*sentry)/.exec(rest)?.[1];
    if (token && looksRandom(token)) yield { what: "a token in a URL", part: token };
    // The colon of `${USER:-app}` does not start a password.
    const part = /^[^\s:/[;?]*:(@?[^\s@]+)@/.exec(rest.replace(/^\$\{[^{}]*\}/, ""))?.[1];
    // In `host:8080/@scope`, what follows the colon is a port.
    if (part && !/^\d{1,5}[/?;]/.test(part)) yield { what: "a password in a URL", part };
  }
  const dsn = /^jdbc:oracle:\w+:\w+\/([^\s@]+)@|^[\w.-]+:(\S+)@(?:tcp|unix)\(/.exec(text);
  if (dsn) yield { what: "a password in a connection string", part: dsn[1] ?? (dsn[2] as string) };
}

/** `Password=…` in ADO, JDBC and libpq strings, `?token=…` in a URL, `"secret": …` in JSON text. */
function* namedValues(text: string): Generator<Embedded> {
  const names = new RegExp(PAIR_NAME);
  for (let match = names.exec(text); match; match = names.exec(text)) {
    const name = match[1] as string;
    const inQuery = /[?&]/.test(text[match.index - 1] ?? "");
    // An Azure function's `code` is a key; most others are not.
    const isLongCode = name === "code" && /^[\w%+/-]{40}/.test(text.slice(names.lastIndex, names.lastIndex + 40));
    const kind = inQuery && (isLongCode || QUERY_CREDENTIAL.test(name)) ? "key" : credentialKind([name]);
    if (!kind) continue;
    PAIR_VALUE.lastIndex = match.index + match[0].length;
    const value = PAIR_VALUE.exec(text);
    names.lastIndex += value?.[0].length ?? 0;
    const part = value?.[1] ?? value?.[2] ?? value?.[3];
    if (part && !/^(?:true|false|null)\b/i.test(part)) {
      yield { what: `a ${kind} in a ${inQuery ? "URL" : "connection string"}`, part };
    }
  }
}

/** The credentials in a text that can be told by form alone. */
export function* embeddedSecrets(text: string): Generator<Embedded> {
  const key = text.includes("PRIVATE KEY") && /-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY(?: BLOCK)?-----.*/s.exec(text);
  if (key) yield { what: "a private key", part: key[0] };
  if (text.length >= 16) yield* providerTokens(text);
  if (text.includes(" ")) yield* headerTokens(text);
  if (text.includes("@")) yield* urlPasswords(text);
  if (text.includes("=") || text.includes('":')) yield* namedValues(text);
}
