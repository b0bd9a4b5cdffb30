import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { json, project, ROOT, writeFiles } from "./support/files";
import { cli } from "./support/process";
import { noise } from "./support/results";

const NASTY = "a | b\n::error file=x::<b>*c*\nINJECTED=1";
const BUILDER = `configKit("Db", {
  size: field.integer(), password: field.string().secret().default("your-password"), env: field.string().default("none").describe(${JSON.stringify(NASTY)}),
  hosts: field.array(field.string()).default(["a b", "c"]), waits: field.array(field.duration()).default([1000]), ca: field.string().optional(),
  tls: field.object({ cert: field.string() }).optional(), store: field.union("kind", { disk: {}, s3: { bucket: field.string() } }).default({ kind: "disk" }),
}).inRange((c) => c.size, 1, 10).notEquals((c) => c.size, 99, ${JSON.stringify(NASTY)}).when((c) => c.ca, (b) => b.fileExists((c) => c.ca))`;
const IMPORT = 'import { configKit, field } from "configkit-ts";';
const REQUIRE = 'const { configKit, field } = require("configkit-ts");';

const app = (files = {}) =>
  project({
    "config.ts": `${IMPORT}\nconsole.log("noise");\nconst settings: object = ${BUILDER};\nexport default settings;`,
    "appsettings.json": json({ Db: { size: 5 } }),
    "appsettings.staging.json": json({ Db: { sise: 6 } }),
    "appsettings.production.json": json({ Db: { size: 99 } }),
    ...files,
  });

describe("check", () => {
  test("reports each environment, and exits 1 if one fails", async () => {
    const { code, stdout } = await cli(["check", "config.ts", "--env", "staging", "--env", "production"], {
      cwd: app(),
    });
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /^Valid configuration: 1 warning \(environment: staging\).*Invalid configuration: 2 errors \(environment: production\)/s,
    );
  });

  test("--strict fails on warnings, and --no-probes skips probes", async () => {
    const codeOf = async (args, env?) =>
      (await cli(["check", "config.ts", "--env", "staging", ...args], { cwd: app(), env })).code;
    const missing = { DB__CA: "none.pem" };
    expect(
      await Promise.all([codeOf([]), codeOf(["--strict"]), codeOf([], missing), codeOf(["--no-probes"], missing)]),
    ).toEqual([0, 1, 1, 0]);
  });

  test("prints JSON, and nothing that the module printed", async () => {
    const results = JSON.parse(
      (await cli(["check", "config.ts", "--env=a", "--env=production", "--format=json"], { cwd: app() })).stdout,
    );
    expect(results[0]).toEqual({ environment: "a", ok: true, errors: [], warnings: [] });
    expect(results[1]).toMatchObject({ ok: false, errors: [{ code: "inRange" }, { code: "notEquals" }] });
  });

  test("prints annotations on the file and line, in which text stays text", async () => {
    const cwd = app();
    const { stdout } = await cli(["check", "config.ts", "--format", "github"], {
      cwd,
      env: { GITHUB_WORKSPACE: join(cwd, "..") },
    });
    const lines = stdout.trim().split("\n");
    expect(lines).toHaveLength(3);
    expect(lines[0]).toMatch(
      /^::error file=configkit-\w+\/appsettings.production.json,line=3,col=13,title=configkit inRange \(production\)::Db:size must be between 1 and 10%0Avalue: 99/,
    );
  });

  test.each([
    ["a.mjs", `${IMPORT} export default BUILDER`, []],
    ["a.js", `${IMPORT} export const mine = BUILDER`, ["--export", "mine"]],
    ["a.cjs", `${REQUIRE} module.exports = BUILDER`, []],
    ["a.cjs", `${REQUIRE} exports.mine = BUILDER`, ["--export", "mine"]],
  ])(
    "loads %s, which sees none of the command's flags and cannot override --env (case %#)",
    async (name, source, args) => {
      const builder =
        'configKit({ env: field.enum(["none"]).default("none") }).withOptions({ environment: "own" }); setInterval(() => {}, 99);';
      const { code, stdout } = await cli(["check", name, "--env", "qa", ...args], {
        cwd: project({ [name]: source.replace("BUILDER", builder) }),
      });
      expect([code, stdout]).toEqual([0, "Valid configuration (environment: qa)\n"]);
    },
  );
});

test.each([
  [[], "Usage"],
  [["chek"], "Did you mean check?"],
  [["check"], "missing"],
  [["check", "none.ts"], "not found"],
  [["check", "config.ts", "--what"], "flag is unknown"],
  [["check", "config.ts", "--format", "xml"], "--format"],
  [["check", "named.ts"], "Try --export mine"],
  [["check", "broken.ts"], "could not be loaded"],
  [["check", "rules.ts"], "rules alone"],
  [["explain", "config.ts", "Db:sise"], "Did you mean Db:size?"],
  [["scan", "config.ts"], "is not a .json"],
])("%j is misuse", async (args, text) => {
  const files = {
    "named.ts": `${IMPORT} export const mine = configKit({});`,
    "broken.ts": "const = ;",
    "rules.ts": `${IMPORT} export default configKit();`,
  };
  expect(await cli(args, { cwd: app(files) })).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(text),
  });
});

test("a module's tsconfig paths are followed", async () => {
  const tsconfig = json({ compilerOptions: { paths: { "@/*": ["./lib/*"] } } });
  const cwd = project({
    "tsconfig.json": tsconfig,
    "lib/a.ts": `${IMPORT} export default configKit({});`,
    "config.ts": 'export { default } from "@/a";',
  });
  expect(await cli(["check", "config.ts"], { cwd })).toMatchObject({ code: 0 });
});

test("--help and --version work", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await cli(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await cli(["check", "--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("--no-probes") });
});

test("explain gives values, redacted, with what they overrode", async () => {
  const options = { cwd: app(), env: { DB_SIZE: "2", DB_PASSWORD: noise(12) } };
  const { stdout } = await cli(["explain", "config.ts"], options);
  expect(stdout).toMatch(
    /Db:size +2 +DB_SIZE, overriding appsettings.production.json:3:13, appsettings.json:3:13\nDb:password +\[REDACTED\] +DB_PASSWORD\n/,
  );
  expect((await cli(["explain", "config.ts", "db.hosts"], options)).stdout).toMatch(
    /\n\nDb:hosts:0 +a b +default\nDb:hosts:1 +c +default\n$/,
  );
});

describe("generated files", () => {
  test("the example passes check with its blanks filled in, also with its defaults uncommented", async () => {
    const cwd = app();
    const { stdout } = await cli(["example", "config.ts"], { cwd });
    expect(stdout.split("\n").filter((line) => /^[^#]/.test(line))).toEqual(["DB__SIZE="]);
    expect(stdout).not.toContain("your-password");
    const filled = stdout.replace("DB__SIZE=", "DB__SIZE=3");
    for (const content of [filled, filled.replace(/^# (DB__)/gm, "$1")]) {
      writeFiles(cwd, { ".env": content });
      expect(await cli(["check", "config.ts", "--strict"], { cwd })).toMatchObject({ code: 0 });
    }
  });

  test("in the Markdown table a description stays in its cell", async () => {
    const rows = (await cli(["docs", "config.ts"], { cwd: app() })).stdout.trim().split("\n");
    expect(new Set(rows.map((row) => row.split(/(?<!\\)\|/).length))).toEqual(new Set([8]));
    expect(rows[2]).toBe(
      "| `Db:size` | integer | required | `DB__SIZE` | must be between 1 and 10<br>must not be 99 |  |",
    );
    expect(rows[4]).toContain("a \\| b<br>::error file=x::&lt;b>\\*c\\*<br>");
  });

  const compile = async (module, cwd) =>
    addFormats(new Ajv({ strict: true })).compile(JSON.parse((await cli(["schema", module], { cwd })).stdout));

  test("strict Ajv compiles the schema, which accepts the sample's files as spelt", async () => {
    const cwd = join(ROOT, "samples/web-api");
    const validate = await compile("config.ts", cwd);
    const read = (name) => JSON.parse(readFileSync(join(cwd, name), "utf8"));
    const good = [
      read("appsettings.json"),
      read("appsettings.production.json"),
      { $schema: "s.json", Other: 1, database: { max_pool_size: "${N}" } },
    ];
    expect(good.map((file) => validate(file) || validate.errors)).toEqual([true, true, true]);
    const bad = [
      { Database: { MaxPoolSize: 5000 } },
      { Database: { maxPoolSize: 0 } },
      { Database: { MaxPolSize: 1 } },
      { Logging: { Level: "loud" } },
      { Application: { SupportEmail: "x" } },
    ];
    expect(bad.filter((file) => validate(file))).toEqual([]);
  });

  test("the schema covers unions, lists and a zod definition", async () => {
    const zod = `${IMPORT} import { z } from "zod"; export default configKit("A", z.object({ n: z.int().max(5), r: z.record(z.string(), z.boolean()) }));`;
    const cwd = app({ "zod.ts": zod });
    const [own, ofZod] = [await compile("config.ts", cwd), await compile("zod.ts", cwd)];
    expect([own({ Db: { store: { kind: "s3", Bucket: "b" }, waits: ["1s"] } }), own({ Db: { waits: [5] } })]).toEqual([
      true,
      false,
    ]);
    expect([ofZod({ A: { N: 5, r: { x: true } } }), ofZod({ A: { N: 6 } })]).toEqual([true, false]);
  });

  test.each(["example", "docs", "schema"])("%s --check fails when the file is out of date", async (command) => {
    const cwd = app({ stale: "old" });
    writeFiles(cwd, { fresh: (await cli([command, "config.ts"], { cwd })).stdout.replaceAll("\n", "\r\n") });
    const results = await Promise.all(
      ["fresh", "stale", "none"].map((file) => cli([command, "config.ts", "--check", file], { cwd })),
    );
    expect(results.map(({ code }) => code)).toEqual([0, 1, 1]);
  });
});

test("scan finds secrets in every format, and prints none", async () => {
  const secret = noise(12);
  const files = {
    "a.json": `{"db": {"password": "${secret}"}}`,
    "a.yml": `url: redis://:${secret}@cache`,
    "a.toml": `api_key = "${secret}"`,
    "a.xml": `<c><add connectionString="Host=a;Password=${secret}"/></c>`,
    "a.ini": `token = ${secret}`,
    ".env.production": `DB_PASSWORD=${secret}`,
  };
  const cwd = project({ ...files, "clean.json": '{"password": "${PASSWORD}", "port": 80}' });
  const { code, stdout } = await cli(["scan", ...Object.keys(files), "clean.json"], { cwd });
  expect([code, stdout.match(/^\S+(?=:1:\d+: )/gm)]).toEqual([1, Object.keys(files)]);
  expect(stdout).not.toContain(secret);
  expect(await cli(["scan", "clean.json"], { cwd })).toMatchObject({ code: 0 });
});
