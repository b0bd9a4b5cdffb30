import { commandLine, configKit, field, memory } from "configkit-ts";
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { folder } from "./support/files";
import { fromFile, SOURCES } from "./support/formats";
import { errorsOf, load, vars } from "./support/results";

const settings = { seed: Number(process.env.FUZZ_SEED ?? 2026), numRuns: Number(process.env.FUZZ_RUNS ?? 200) };

const KEYS = [
  "a",
  "b",
  "list",
  "map",
  "any",
  "u",
  "k",
  "x",
  "n",
  "0",
  "1",
  "password",
  "__proto__",
  "constructor",
  "prototype",
  "toString",
  "toJSON",
  "map:x",
  "list:0",
];
const PIECES = [
  ...KEYS,
  ..."=:#;\"'`\\[]{}<>/,.-_$&*!? \n\r\t",
  "__",
  "--",
  "${",
  "export ",
  ": ",
  "\n  ",
  "true",
  "null",
  "1h",
  "MB",
  "PT",
  "é",
  "\ufeff",
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: "max" }).map((pieces) => pieces.join(""));
const name = fc
  .array(fc.constantFrom(...KEYS, "_", "__", ":", "_FILE"), { minLength: 1, maxLength: 6 })
  .map((pieces) => pieces.join(""));
const data = fc.anything({
  key: fc.constantFrom(...KEYS),
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  withNullPrototype: true,
  withTypedArray: true,
  maxDepth: 3,
});
const object = fc.dictionary(fc.constantFrom(...KEYS), fc.oneof(data, soup));

const shape = {
  a: field.string().optional(),
  b: field.duration().default("1s"),
  password: field.string().secret().optional(),
  list: field.array(field.object({ n: field.integer() })).default([]),
  map: field.record(field.array(field.bytes())).optional(),
  any: field.json().optional(),
  u: field.union("k", { x: { n: field.date() }, a: {} }).optional(),
  n: field.custom(JSON.parse).optional(),
};
const withRules = (builder) =>
  builder
    .noPlainTextSecrets()
    .securityAudit()
    .unique((c) => c.list)
    .must(
      (c) => c,
      (c) => !c.a,
    )
    .forEach(
      (c) => c.list,
      (b) => b.minimum((item) => item.n, 1),
    );

/** Neither kind of terminal throws, the two agree, and the outcome can be printed. */
async function expectSound(builder, ...given) {
  const sync = builder.toReportSync(...given);
  const later = await builder.toReport(...given);
  expect([later.errors, later.warnings, later.entries]).toEqual([sync.errors, sync.warnings, sync.entries]);
  expect(builder.toErrorsResultSync(...given).isOk()).toBe(sync.ok);
  expect(
    sync.errors.filter(({ code, message }) => code === "ruleFailed" || message.includes("failed to load")),
  ).toEqual([]);
  expect(JSON.parse(JSON.stringify(sync)).ok).toBe(sync.ok);
}

const prototypeKeys = () => [Object.prototype, Array.prototype, Object].map((target) => Reflect.ownKeys(target).length);
const pristine = prototypeKeys();
afterEach(() => expect(prototypeKeys()).toEqual(pristine));

test.each(Object.keys(SOURCES))("any %s file gets an answer", async (format) => {
  const directory = folder();
  const lines = fc
    .array(fc.tuple(name, fc.constantFrom("=", ": ", " = "), soup), { maxLength: 4 })
    .map((all) => all.map((line) => line.join("")).join("\n"));
  await fc.assert(
    fc.asyncProperty(fc.oneof(soup, lines), fc.boolean(), (content, expand) =>
      expectSound(withRules(fromFile(format, content, shape, { expand }, directory))),
    ),
    settings,
  );
});

test("any variables and flags get an answer", async () => {
  const base = withRules(configKit(shape)).withOptions({ directory: folder() });
  const args = fc.array(
    fc.oneof(
      soup,
      name.map((key) => `--${key}`),
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.dictionary(name, soup), args, (variables, args) =>
      expectSound(base.from(vars(variables), commandLine({ args }))),
    ),
    settings,
  );
});

test("any object gets an answer, passed in or layered", async () => {
  const base = withRules(configKit(shape));
  await fc.assert(
    fc.asyncProperty(object, object, async (lower, upper) => {
      await expectSound(base, upper);
      await expectSound(base.from(memory(lower), memory(upper)));
      await expectSound(
        configKit()
          .noPlainTextSecrets()
          .securityAudit()
          .must(
            (c) => c,
            () => false,
          ),
        upper,
      );
    }),
    settings,
  );
});

test("an object that is passed in binds as it does from memory()", () => {
  const flat = configKit({
    a: field.string().optional(),
    b: field.duration().default("1s"),
    n: field.integer().optional(),
    u: field.object({ k: field.boolean().default(true) }),
  });
  const value = fc.oneof(soup, fc.integer(), fc.constantFrom(null, undefined, {}, { k: "no" }));
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom("a", "A", "b", "n", "u"), value), (given) => {
      const outcome = ({ value, errors, warnings }) => [value, [...errors, ...warnings].map(({ message }) => message)];
      expect(outcome(flat.toReportSync(given))).toEqual(outcome(flat.from(memory(given)).toReportSync()));
    }),
    settings,
  );
});

test.each(["duration", "bytes"])(
  "a %s is refused, or is a sound number that reads back from its printed form",
  (type) => {
    const builder = configKit({ x: field[type]() });
    const units = fc.constantFrom(
      "",
      " ",
      ".",
      ":",
      "ms",
      "s",
      "m",
      "h",
      "d",
      "P",
      "T",
      "S",
      "B",
      "kB",
      "MiB",
      "-",
      "e",
    );
    const amount = fc
      .array(fc.tuple(fc.nat(5000), units), { minLength: 1, maxLength: 3 })
      .map((terms) => terms.flat().join(""));
    fc.assert(
      fc.property(fc.oneof(amount, soup), (x) => {
        const { ok, value, entries, errors } = builder.toReportSync({ x });
        if (!ok) return errors.length === 1;
        return value.x >= 0 && load(builder, { x: entries[0].value }).x === value.x;
      }),
      settings,
    );
  },
);

// `npm run fuzz` makes each a megabyte, on which a quadratic step would take minutes.
const hostileLength = Number(process.env.FUZZ_LENGTH ?? 200_000);
const HOSTILE = [
  "a",
  "1",
  " ",
  "\n",
  '"',
  '\\"',
  'A="\\"\n',
  "a=",
  "pwd=",
  "://a:",
  "eyJa.",
  "sk-",
  "Bearer ",
  "${a",
  "${a:-",
  "a_",
  "a:",
  "aB",
  "1s",
  "1.",
  "-----BEGIN PRIVATE KEY",
  "<",
  "<a ",
  "a,",
  "@",
  "http://a?",
  "#",
];

test.each(HOSTILE)("a long run of %j causes no hang", (piece) => {
  const text = `${piece.repeat(hostileLength / piece.length)}!`;
  const types = ["string", "integer", "number", "bigint", "url", "date", "duration", "bytes", "json"];
  const all = configKit({
    ...Object.fromEntries(types.map((type) => [type, field[type]()])),
    password: field.string(),
    map: field.record(field.string()),
  });
  const given = { ...Object.fromEntries([...types, "password"].map((type) => [type, text])), map: { [text]: "a" } };
  expect(
    errorsOf(
      all
        .noPlainTextSecrets()
        .securityAudit()
        .format((c) => c.string, "url"),
      given,
    ).length,
  ).toBeGreaterThan(0);
  for (const builder of [
    fromFile("env", `A=${text}`, shape, { expand: true }),
    fromFile("env", text, shape),
    fromFile("ini", `a=${text}`, shape),
    fromFile("ini", text, shape),
    configKit(shape).from(commandLine({ args: [`--${text}`] }), vars({ [text]: "a" })),
  ]) {
    expect(String(builder.toReportSync()).length).toBeLessThan(100_000);
  }
});
