import { type Data, isPlainObject } from "../core/data.js";
import type { Path } from "../core/keys.js";
import type { FieldSpec, ObjectSpec } from "../fields/spec.js";
import { type Redact, sealOne } from "./seal.js";

/**
 * Copies a value that needs no merging and has nothing to report, or gives `INEXACT`, and the full binder takes
 * over. It spares an object that is passed in the cost of building nodes with origins.
 */
export type ExactCopy = (value: unknown, redact: Redact) => unknown;

export const INEXACT = Symbol("inexact");

function objectCopy(field: ObjectSpec, path: Path): ExactCopy | undefined {
  const names = Array.from(field.children.values(), ({ name }) => name);
  const copies = Array.from(field.children.values(), (child) => exactCopy(child.field, [...path, child.name]));
  if (names.some((name) => name in Object.prototype)) return undefined;
  // Cloning one template gives every copy the same hidden class.
  const template = Object.fromEntries(names.map((name) => [name, undefined]));
  return (value, redact) => {
    if (!isPlainObject(value)) return INEXACT;
    const copy: Data = { ...template };
    let undeclared = Object.keys(value).length;
    for (let index = 0; index < names.length; index++) {
      const name = names[index] as string;
      const given = value[name];
      if (given !== undefined) undeclared--;
      const child = (copies[index] as ExactCopy)(given, redact);
      if (child === INEXACT) return INEXACT;
      copy[name] = child;
    }
    if (undeclared !== 0) return INEXACT;
    sealOne(copy, path, redact);
    return copy;
  };
}

export function exactCopy(field: FieldSpec, path: Path): ExactCopy {
  const { fallback, optional, deprecated } = field;
  if (field.kind === "object" && !fallback && deprecated === undefined) {
    const copy = objectCopy(field, path);
    if (copy) return (value, redact) => (value === undefined && optional ? undefined : copy(value, redact));
  }
  const type = field.kind === "scalar" && field.type.name !== "custom" ? field.type : undefined;
  const whenAbsent = fallback
    ? type && typeof fallback.value !== "object"
      ? fallback.value
      : INEXACT
    : optional
      ? undefined
      : INEXACT;
  return (value) => {
    if (value === undefined) return whenAbsent;
    if (!type || deprecated !== undefined || typeof value === "object") return INEXACT;
    if (typeof value === "string" && (value === "" || value.includes("${"))) return INEXACT;
    // A refusal is an object, and so is a Date, which needs freezing.
    const converted = type.convert(value);
    return typeof converted === "object" ? INEXACT : converted;
  };
}
