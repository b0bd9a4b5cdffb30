const SHORTEST = 32;
/** A longer value is judged by its start. */
const SAMPLE = 512;
const UUID = /[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}/i;
/** Digests, publishable keys, paths and certificates (unlike a private key, with no version 0 near the start). */
const PUBLIC_FORM = /^(?:sha\d{1,3}-|pk_|\/?[a-z]{3,}\/|\/[A-Z][a-z]{3,}\/|MII(?!.{2}IBA[AD]))/;

export function isCommitHash(text: string): boolean {
  return /^[\da-f]{40}$/.test(text);
}

/** Whether the text is a long run of hex or base64 that does not read as words. */
export function looksRandom(whole: string): boolean {
  if (whole.length < SHORTEST || !/^[\w+/-]+={0,2}$/.test(whole)) return false;
  const text = whole.slice(0, SAMPLE);
  if (UUID.test(text) || PUBLIC_FORM.test(text) || new Set(text).size < 8) return false;
  return hasNoWords(text, 4);
}

/** Whether a shorter text looks made by a generator. That is evidence only beside a key that suggests a secret. */
export function looksGenerated(text: string): boolean {
  return /^[!-~]{8,512}$/.test(text) && !UUID.test(text) && !/:\/\/|^[./~]/.test(text) && hasNoWords(text, 3);
}

function hasNoWords(text: string, digitEdges: number): boolean {
  if (/^(?:[a-z\d]+|[A-Z\d]+)$/.test(text)) return (text.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0) >= digitEdges;
  if (!/[a-z]/.test(text) || !/[A-Z]/.test(text)) return false;
  // About a fifth of random base64 falls into such runs, and most of a class name or a path.
  const words = text.match(/[A-Z]?[a-z]{3,}|(?<![A-Za-z\d])(?:[A-Z]{3,}|\d{2,})(?![A-Za-z\d])/g) ?? [];
  return words.join("").length < 0.55 * text.length;
}
