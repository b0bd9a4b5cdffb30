import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");

export function writeFiles(directory, files) {
  for (const [name, content] of Object.entries<string | Buffer>(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
}

function temporary(parent, files) {
  mkdirSync(parent, { recursive: true });
  const directory = realpathSync(mkdtempSync(join(parent, "configkit-")));
  writeFiles(directory, files);
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** A folder that lives as long as the test. */
export const folder = (files = {}) => temporary(tmpdir(), files);

/** Such a folder inside the package, where a program can import it by name. */
export const project = (files = {}) => temporary(join(ROOT, ".scratch"), files);

export const json = (value) => JSON.stringify(value, null, 2);
