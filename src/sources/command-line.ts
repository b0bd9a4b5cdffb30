import { located, type Member, section } from "./located.js";
import type { Source, SourceOptions } from "./source.js";

/** The options of `commandLine`. */
export interface CommandLineOptions extends SourceOptions {
  /** @default process.argv.slice(2) */
  readonly args?: readonly string[] | undefined;
  /** Short names for keys, such as `{ "-p": "Server:port" }`. */
  readonly aliases?: Readonly<Record<string, string>> | undefined;
}

const NAME = "command line";
const undash = (flag: string) => flag.replace(/^--?/, "");
/** A negative number is a value. */
const isFlag = (arg: string) => /^-[^\d.]/.test(arg);

function readFlags(args: readonly string[], aliases: ReadonlyMap<string, string>): Member[] {
  const flags: Member[] = [];
  for (const [index, arg] of args.entries()) {
    if (arg === "--") break;
    if (!isFlag(arg)) continue;
    const equals = arg.indexOf("=");
    const flag = equals < 0 ? arg : arg.slice(0, equals);
    const key = aliases.get(undash(flag)) ?? (flag.startsWith("--") ? flag.slice(2) : undefined);
    if (!key) continue;
    const next = args[index + 1];
    const detached = equals < 0 && next !== undefined && !isFlag(next);
    const value = equals >= 0 ? arg.slice(equals + 1) : detached ? next : true;
    flags.push([key, located(value, { source: flag }, { detached })]);
  }
  return flags;
}

/**
 * Flags: `--Database:MaxPoolSize=5`, `--database.max-pool-size 5`, `--debug`, `--no-debug`.
 * Flags that name no setting are left to the program.
 *
 * @example
 * commandLine({ aliases: { "-p": "Server:port" } })
 */
export function commandLine({ args, aliases = {}, holdsSecrets = false }: CommandLineOptions = {}): Source {
  const keys = new Map(Object.entries(aliases).map(([flag, key]) => [undash(flag), undash(key)]));
  return {
    name: NAME,
    kind: "flags",
    holdsSecrets,
    concealsValues: false,
    load: () => section(readFlags(args ?? process.argv.slice(2), keys), { source: NAME }),
  };
}
