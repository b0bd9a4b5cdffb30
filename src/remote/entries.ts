import { located, type Member, nest } from "../sources/located.js";

/** One text value of a store, under its keys. `source` names it in reports. */
export function entry(keys: readonly string[], value: unknown, source: string): Member {
  const [first = "", ...rest] = keys;
  return [first, nest(rest, located(value, { source }, { untyped: true }))];
}
