import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** An empty folder with the built package in its node_modules, so that it is resolved as the peers are. */
export function installedFolder() {
  const folder = join(ROOT, ".scratch/bench");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const name of ["package.json", "dist"])
    cpSync(join(ROOT, name), join(folder, "node_modules/configkit-ts", name), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}

/** Runs a script in a fresh process, and gives the JSON that it prints. */
export function fresh(args, options) {
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", ...options }));
}

export function print(label, figure, note = "") {
  console.log(`  ${label.padEnd(36)}${figure.padStart(12)}  ${note}`.trimEnd());
}

export function printTarget(label, value, limit, unit = "x") {
  print(label, `${value.toFixed(2)}${unit}`, `target ${limit}${unit}: ${value <= limit ? "met" : "MISSED"}`);
}
