const { configKit, duration, field } = require("configkit-ts");

const settings = configKit({
  port: field.port(),
  databaseUrl: field.url().secret(),
  pollInterval: field.duration().default("5s"),
  queues: field.array(field.string()).default(["default"]),
})
  .withOptions({ directory: __dirname })
  .minimum((c) => c.pollInterval, duration("1s"))
  .unique((c) => c.queues);

settings.toErrorsResultSync().match(
  (config) => console.log("The worker would start with", config),
  (errors) => {
    for (const { message, suggestions } of errors) console.error(`${message}. ${suggestions.join(". ")}.`);
    process.exitCode = 1;
  },
);
