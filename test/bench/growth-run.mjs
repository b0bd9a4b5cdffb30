// One load of a large file, with its report. Prints the time, and how far the peak of memory rose.
import assert from "node:assert/strict";
import { configKit, field, jsonFile } from "configkit-ts";

const [file, kind, size] = process.argv.slice(2);
const keys = Number(size);
const shape = () => Object.fromEntries(Array.from({ length: keys }, (_, index) => [`key${index}`, field.integer()]));

const before = process.resourceUsage().maxRSS;
const start = performance.now();
const report = configKit("App", kind === "unknown" ? { other: field.integer().default(1) } : shape())
  .noPlainTextSecrets()
  .from(jsonFile(file))
  .toReportSync();
const text = report.toString();
const milliseconds = performance.now() - start;

assert.equal({ valid: report.entries, wrong: report.errors, unknown: report.warnings }[kind].length, keys);
assert.ok(report.ok === (kind !== "wrong") && text.length < 20_000);
console.log(JSON.stringify({ milliseconds, megabytes: (process.resourceUsage().maxRSS - before) / 1024 }));
