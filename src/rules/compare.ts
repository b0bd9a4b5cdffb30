/** What the comparison rules take. */
export type Comparable = number | bigint | string | Date | { compareTo(other: never): number };

/** Below, at or above zero as `a` is to `b`. `NaN` if they have no order, which fails every comparison. */
export function compare(a: unknown, b: unknown): number {
  if (typeof a !== "object") {
    if (typeof a !== typeof b || (typeof a !== "number" && typeof a !== "string" && typeof a !== "bigint"))
      return Number.NaN;
    const other = b as typeof a;
    return a < other ? -1 : a > other ? 1 : a === other ? 0 : Number.NaN;
  }
  if (a instanceof Date) return b instanceof Date ? a.getTime() - b.getTime() : Number.NaN;
  const order = hasCompareTo(a) ? a.compareTo(b) : undefined;
  return typeof order === "number" ? order : Number.NaN;
}

function hasCompareTo(value: unknown): value is { compareTo(other: unknown): unknown } {
  return typeof (value as { compareTo?: unknown } | null | undefined)?.compareTo === "function";
}

/** Whether two values are equal, or `undefined` if they cannot be compared. */
export function areEqual(a: unknown, b: unknown): boolean | undefined {
  if (typeof a === "boolean") return typeof b === "boolean" ? a === b : undefined;
  if (typeof a === "object" && !(a instanceof Date) && !hasCompareTo(a)) {
    return typeof b === "object" ? process.getBuiltinModule("node:util").isDeepStrictEqual(a, b) : undefined;
  }
  const order = compare(a, b);
  return Number.isNaN(order) ? undefined : order === 0;
}
