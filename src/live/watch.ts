import { err, ok, type Result, ResultAsync } from "neverthrow";
import type { ConfigError } from "../core/config-error.js";
import { duration } from "../core/duration.js";
import { isPromise } from "../core/eventually.js";
import { escapeControls } from "../core/text.js";
import { demand } from "../core/usage-error.js";
import { announceWarnings, execute, FROM_SOURCES, prepare, valueOrThrow } from "../engine/execute.js";
import type { Plan } from "../engine/plan.js";
import type { Run } from "../engine/run.js";
import { runSteps } from "../engine/steps.js";
import { printNote, renderReport } from "../report/render.js";
import { changedPaths } from "./changes.js";
import type { LiveConfig, WatchOptions } from "./live-config.js";
import { startTriggers } from "./triggers.js";

type Reloaded<T> = Result<T, readonly ConfigError[]>;
/** Wrapped, so that one function can be subscribed twice. */
type Listeners<Args extends unknown[]> = Set<{ readonly call: (...args: Args) => unknown }>;

function subscribe<Args extends unknown[]>(listeners: Listeners<Args>, call: (...args: Args) => unknown): () => void {
  demand(typeof call === "function", "A listener must be a function.");
  const entry = { call };
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

class Watcher<T> {
  readonly onChange: Listeners<[T, T, readonly string[]]> = new Set();
  readonly onError: Listeners<[readonly ConfigError[]]> = new Set();
  readonly #stops: (() => void)[] = [];
  #good!: Run;
  #linkedFiles: readonly string[] = [];
  #closed = false;
  /** Ends when every reload so far has. */
  #tail: Promise<unknown> = Promise.resolve();
  /** The reload that has not started yet. Every request until it starts shares it. */
  #queued: Promise<Reloaded<T>> | undefined;
  #onlyPolled = false;

  constructor(readonly plan: Plan) {}

  get current(): T {
    return this.#good.value as T;
  }

  /** Watches before the first load, so that no change can fall between the two. */
  async start(interval: number): Promise<void> {
    const inBackground = (polled: boolean) => this.reload(polled).catch((error) => this.#warn("A reload", error, []));
    try {
      const reloads = {
        changed: () => inBackground(false),
        poll: () => inBackground(true),
        linkedFiles: () => this.#linkedFiles,
      };
      startTriggers(this.plan, interval, reloads, this.#stops);
      const first = Promise.resolve(execute(this.plan, false, FROM_SOURCES)).then((run) => {
        this.#good = this.#noteFiles(run);
        valueOrThrow(run);
      });
      this.#tail = first.catch(() => this.close());
      await first;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  reload(polled: boolean): Promise<Reloaded<T>> {
    this.#onlyPolled = polled && (this.#onlyPolled || !this.#queued);
    this.#queued ??= this.#tail.then(() => {
      this.#queued = undefined;
      return this.#closed ? ok(this.current) : this.#reloadNow(this.#onlyPolled);
    });
    this.#tail = this.#queued.catch(() => {});
    return this.#queued;
  }

  close(): void {
    this.#closed = true;
    this.onChange.clear();
    this.onError.clear();
    for (const stop of this.#stops.splice(0)) this.#guard("A source's stop function", stop, []);
  }

  #noteFiles(run: Run): Run {
    this.#linkedFiles = [...new Set(run.bindings.flatMap(({ trees }) => trees.flatMap(({ files }) => files)))];
    return run;
  }

  async #reloadNow(onlyPolled: boolean): Promise<Reloaded<T>> {
    const before = this.#good;
    const run = this.#noteFiles(await prepare(this.plan, false, FROM_SOURCES));
    const paths = run.ok ? changedPaths(before.value, run.value) : [];
    // A poll that finds nothing new does not send every probe again.
    if (onlyPolled && run.ok && paths.length === 0) return ok(this.current);
    run.previous = before.value;
    await runSteps(run);
    // Each snapshot keeps its run, and would otherwise keep all the earlier ones.
    run.previous = undefined;
    if (this.#closed) return ok(this.current);

    if (!run.ok) {
      // A store's error may quote the very secret that it now fails to give.
      run.redactor.known.include(before.redactor.known);
      const findings = run.findings();
      if (this.onError.size === 0)
        process.stderr.write(`configkit kept the last good settings. ${renderReport(findings, false)}\n`);
      for (const { call } of [...this.onError]) this.#guard("An onError listener", () => call(findings.errors), [run]);
      return err(findings.errors);
    }
    if (paths.length > 0) {
      this.#good = run;
      const keys = Object.freeze(paths.map((path) => run.redactor.key(path)));
      this.#guard("onWarning", () => announceWarnings(run), [before]);
      for (const { call } of [...this.onChange]) {
        this.#guard("An onChange listener", () => call(run.value as T, before.value as T, keys), [before, run]);
      }
    }
    return ok(this.current);
  }

  /** Calls user code whose failure must harm nothing else. */
  #guard(who: string, call: () => unknown, runs: readonly Run[]): void {
    try {
      const result = call();
      if (isPromise(result)) result.then(undefined, (error) => this.#warn(who, error, runs));
    } catch (error) {
      this.#warn(who, error, runs);
    }
  }

  /** `runs` are those whose secrets the error may quote, besides the current one. */
  #warn(who: string, error: unknown, runs: readonly Run[]): void {
    const first = this.#good?.redactor.thrown(error, false) ?? "an error";
    const text = escapeControls(runs.reduce((scrubbed, run) => run.redactor.foreign(scrubbed), first));
    const warning: ConfigError = {
      code: "listenerFailed",
      key: "",
      message: `${who} threw: ${text}`,
      severity: "warning",
      suggestions: [],
    };
    try {
      (this.plan.root.options.onWarning ?? printNote)(warning);
    } catch {
      printNote(warning);
    }
  }
}

export async function watch<T>(plan: Plan, { interval = "30s" }: WatchOptions = {}): Promise<LiveConfig<T>> {
  const pause = duration(interval);
  demand(pause > 0, "watch() needs an interval of more than 0.");
  const watcher = new Watcher<T>(plan);
  await watcher.start(pause);
  const close = async () => watcher.close();
  return {
    get current() {
      return watcher.current;
    },
    onChange: (listener) => subscribe(watcher.onChange, listener),
    onError: (listener) => subscribe(watcher.onError, listener),
    reload: () => new ResultAsync(watcher.reload(false)),
    close,
    [Symbol.asyncDispose]: close,
  };
}
