import { bytes, combine, configKit, duration, field, type Infer } from "configkit-ts";

const application = configKit("Application", {
  name: field.string().describe("Shown in logs and in the API's answers"),
  host: field.string().default("127.0.0.1"),
  port: field.port().default(3000).env("PORT"),
  bodyLimit: field.bytes().default("1MB"),
  supportEmail: field.string(),
})
  .notEmpty((c) => c.name)
  .maximum((c) => c.bodyLimit, bytes("10MB"))
  .format((c) => c.supportEmail, "email")
  .portAvailable((c) => c.port, { host: "127.0.0.1" });

const database = configKit("Database", {
  connectionString: field.string().secret().describe("The connection string of the orders database"),
  minPoolSize: field.integer().default(1),
  maxPoolSize: field.integer().default(100),
  requireSsl: field.boolean().default(false),
  caPath: field.string().optional(),
})
  .inRange((c) => c.maxPoolSize, 1, 1000)
  .greaterThanProperty(
    (c) => c.maxPoolSize,
    (c) => c.minPoolSize,
  )
  .when(
    (c) => c.requireSsl,
    (b) => b.fileExists((c) => c.caPath),
  );

const externalApi = configKit("ExternalApi", {
  baseUrl: field.url().describe("Where exchange rates come from"),
  apiKey: field.string().secret(),
  timeout: field.duration().default("5s"),
})
  .inRange((c) => c.timeout, duration("100ms"), duration("30s"))
  .urlReachable((c) => c.baseUrl, { timeout: "2s" });

const logging = configKit("Logging", {
  level: field.enum(["debug", "info", "warn", "error"]).default("info"),
}).whenProduction((b) => b.notEquals((c) => c.level, "debug"));

const security = configKit("Security", {
  signingKey: field.string().secret(),
  tokenLifetime: field.duration().default("1h"),
  corsOrigins: field.array(field.url()).default([]),
})
  .minLength((c) => c.signingKey, 32)
  .forEach(
    (c) => c.corsOrigins,
    (b) => b.httpsOnly((origin) => origin),
  );

const campaign = configKit("Campaign", {
  name: field.string(),
  startsAt: field.date(),
  endsAt: field.date(),
  minOrderAmount: field.number().default(0),
  discountAmount: field.number(),
  reminderInterval: field.duration().default("1d"),
})
  .greaterThanProperty(
    (c) => c.endsAt,
    (c) => c.startsAt,
  )
  .greaterThan((c) => c.discountAmount, 0)
  .lessThanProperty(
    (c) => c.discountAmount,
    (c) => c.minOrderAmount,
  )
  .minimum((c) => c.reminderInterval, duration("1h"));

const settings = combine({ application, database, externalApi, logging, security, campaign })
  .withOptions({ directory: import.meta.dirname })
  .noPlainTextSecrets()
  .securityAudit();

export type Settings = Infer<typeof settings>;
export default settings;
