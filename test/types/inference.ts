// Compiled by docs.test.ts, and never run.
import { type } from "arktype";
import { type ConfigError, combine, configKit, field, type Infer, type RuleSet } from "configkit-ts";
import { ok, type Result, type ResultAsync } from "neverthrow";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const database = configKit("Database", {
  name: field.string().secret(),
  size: field.integer().default(1),
  ssl: field.boolean(),
  ca: field.string().optional(),
  at: field.date().optional().default("2026-01-01"),
  level: field.enum(["debug", "info"]),
  hosts: field.array(field.object({ port: field.port() })),
  limits: field.record(field.bigint()),
  store: field.union("kind", { disk: { path: field.string() }, s3: {} }),
});
type Database = Infer<typeof database>;

expectTypeOf<Database>().toEqualTypeOf<{
  readonly name: string;
  readonly size: number;
  readonly ssl: boolean;
  readonly ca: string | undefined;
  readonly at: Date;
  readonly level: "debug" | "info";
  readonly hosts: readonly { readonly port: number }[];
  readonly limits: Readonly<Record<string, bigint>>;
  readonly store: { readonly kind: "disk"; readonly path: string } | { readonly kind: "s3" };
}>();

expectTypeOf(database.validateOnStartup()).toEqualTypeOf<Promise<Database>>();
expectTypeOf(database.toErrorsResult()).toEqualTypeOf<ResultAsync<Database, readonly ConfigError[]>>();
expectTypeOf(database.toResultSync().andThen((c) => ok(c.size))).toEqualTypeOf<Result<number, ConfigError>>();
expectTypeOf(
  database
    .optional()
    .notEmpty((c) => c.name)
    .validateOnStartupSync(),
).toEqualTypeOf<Database | undefined>();

const all = combine({ database, replica: database.optional() }).minimumProperty(
  (c) => c.database.size,
  (c) => c.replica?.size,
);
expectTypeOf<Infer<typeof all>>().toEqualTypeOf<{
  readonly database: Database;
  readonly replica: Database | undefined;
}>();

const sized: RuleSet<Database> = (b) => b.minimum((c) => c.size, 1);
database
  .use(sized)
  .when((c) => c.ssl, sized)
  .forEach(
    (c) => c.hosts,
    (b) => b.minimum((host) => host.port, 1),
  )
  .forEach(
    (c) => c.limits,
    (b) => b.minimum((limit) => limit, 1n),
  )
  .greaterThan((c) => c.at, new Date())
  .must(
    (c) => c.ca,
    (ca) => ca.endsWith(".pem"),
  )
  .atLeastOneOf(
    (c) => c.ca,
    (c) => c.name,
    { severity: "warning" },
  )
  .toReportSync();

// @ts-expect-error a misspelt property
database.notEmpty((c) => c.nmae);
// @ts-expect-error a boolean has no range
database.inRange((c) => c.ssl, 0, 1);
// @ts-expect-error nor with boolean bounds
database.inRange((c) => c.ssl, false, true);
// @ts-expect-error a bound of another type
database.minimum((c) => c.size, "1");
database.lessThanProperty(
  (c) => c.size,
  // @ts-expect-error a property of another type

  (c) => c.name,
);
// @ts-expect-error a number is not text
database.matchesPattern((c) => c.size, /a/);
// @ts-expect-error not a member
database.equals((c) => c.level, "loud");
database.when(
  (c) => c.ssl,
  // @ts-expect-error the callback returns no builder

  () => {},
);
// @ts-expect-error a default of another type
field.integer().default("1");
// @ts-expect-error the config is read-only
database.validateOnStartupSync().size = 2;

interface App {
  name: string;
  port?: number;
}
expectTypeOf(
  configKit<App>("App")
    .inRange((c) => c.port, 1, 9)
    .validateOnStartupSync({ name: "" }),
).toEqualTypeOf<App>();

expectTypeOf(
  configKit("A", z.object({ n: z.number() }))
    .minimum((c) => c.n, 1)
    .validateOnStartupSync(),
).toEqualTypeOf<{ n: number }>();
expectTypeOf(configKit(v.object({ n: v.number() })).validateOnStartupSync()).toEqualTypeOf<{ n: number }>();
expectTypeOf(configKit("A", type({ n: "number" })).validateOnStartupSync()).toEqualTypeOf<{ n: number }>();
