import { forEachLeaf } from "../core/data.js";
import type { Path } from "../core/keys.js";

function leavesOf(config: unknown): Map<string, unknown> {
  const leaves = new Map<string, unknown>();
  forEachLeaf(config, [], (value, path) => leaves.set(JSON.stringify(path), value));
  return leaves;
}

/** The paths of the single values that were added, changed or removed. */
export function changedPaths(previous: unknown, next: unknown): Path[] {
  const { isDeepStrictEqual } = process.getBuiltinModule("node:util");
  const [before, now] = [leavesOf(previous), leavesOf(next)];
  const differs = (id: string) => before.has(id) !== now.has(id) || !isDeepStrictEqual(before.get(id), now.get(id));
  const paths = [...new Set([...now.keys(), ...before.keys()])].filter(differs).map((id): Path => JSON.parse(id));
  // An empty list or an absent section that gains a value is told by that value's key alone.
  const parents = new Set(paths.flatMap((path) => path.map((_, end) => JSON.stringify(path.slice(0, end)))));
  return paths.filter((path) => !parents.has(JSON.stringify(path)));
}
