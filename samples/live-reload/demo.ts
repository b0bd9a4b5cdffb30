import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { configKit, field, jsonFile } from "configkit-ts";

const directory = mkdtempSync(join(tmpdir(), "live-reload-"));
const save = (text: string) => writeFileSync(join(directory, "limits.json"), text);
save('{ "RateLimit": { "perMinute": 60 } }');

const live = await configKit("RateLimit", { perMinute: field.integer() })
  .inRange((c) => c.perMinute, 1, 10_000)
  .from(jsonFile("limits.json"))
  .withOptions({ directory })
  .watch();
console.log(`Started with ${live.current.perMinute} a minute`);

let noticed = () => {};
live.onChange((next, previous, changedKeys) => {
  console.log(`Changed ${changedKeys.join(", ")}: ${previous.perMinute} -> ${next.perMinute}`);
  noticed();
});
live.onError((errors) => {
  console.log(`Kept ${live.current.perMinute}: ${errors.map(({ message }) => message).join("; ")}`);
  noticed();
});

// Watching does not keep a process alive. In a service, its server does.
const keepAlive = setTimeout(() => process.exit(1), 20_000);
const edits = [
  '{ "RateLimit": { "perMinute": 120 } }',
  '{ "RateLimit": { "perMin',
  '{ "RateLimit": { "perMinute": 0 } }',
  '{ "RateLimit": { "perMinute": 90 } }',
];
for (const text of edits) {
  await new Promise<void>((resolve) => {
    noticed = resolve;
    save(text);
  });
}

clearTimeout(keepAlive);
await live.close();
rmSync(directory, { recursive: true });
