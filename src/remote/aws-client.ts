import { SourceError } from "../sources/source-error.js";
import type { Outcome } from "./store.js";

/** A client of the AWS SDK for JavaScript, version 3. */
export interface AwsClient {
  send(...args: never[]): unknown;
}

type Command = new (input: never) => unknown;
type Call = (request: unknown, options: { abortSignal: AbortSignal }) => Promise<unknown>;

/** AWS answers most errors with status 400, so they are told apart by name. */
export function classifyAws(label: string): Outcome | undefined {
  if (/NotFound/.test(label)) return "not found";
  if (/Throttl|TooMany|LimitExceeded/.test(label)) return "throttled";
  if (
    /Denied|Unrecognized|Signature|ExpiredToken|TokenId|Credentials|NotAuthorized|Decryption|InvalidKeyId/.test(label)
  )
    return "denied";
  return label === "TimeoutError" ? "unreachable" : undefined;
}

/**
 * Calls an operation. The aggregated clients have a method for it. The plain ones take a command object, whose
 * class comes from the user's own copy of the SDK.
 */
export async function callAws<Output>(
  client: AwsClient,
  operation: { readonly method: string; loadCommand(): Promise<Command | undefined> },
  input: object,
  abortSignal: AbortSignal,
): Promise<Output> {
  const methods = client as unknown as Record<string, Call | undefined>;
  if (methods[operation.method]) return (await methods[operation.method]?.(input, { abortSignal })) as Output;
  const Command = await operation.loadCommand();
  if (!Command) {
    const advice = "Pass the aggregated client instead: new SecretsManager() or new SSM()";
    throw new SourceError("failed to load: the SDK's package cannot be imported from here", advice);
  }
  return (await methods.send?.(new Command(input as never), { abortSignal })) as Output;
}
