/** Forms that point at a secret kept elsewhere, by the names that `validateSecretFormat` takes. */
export const REFERENCES = {
  environmentVariable: /^(?:\$\{[A-Za-z_]\w*(?::?-|:?\?[^}]*)?\}|\$[A-Z_][A-Z\d_]*|%[A-Z_][A-Z\d_]*%)$/,
  azureKeyVault:
    /^(?:@Microsoft\.KeyVault\((?:SecretUri=https:\/\/[^\s)]+|VaultName=[\w-]+; ?SecretName=[\w-]+(?:; ?SecretVersion=\w*)?;?)\)|https:\/\/[\w-]+\.vault\.[a-z.]+\/secrets\/[\w-]+(?:\/\w*)?)$/i,
  awsSecretsManager:
    /^(?:arn:aws[a-z-]*:secretsmanager:[a-z\d-]+:\d{12}:secret:[\w/+=.@:-]+|\{\{resolve:secretsmanager:[^}]+\}\})$/,
} as const;

const OTHER_REFERENCES =
  /^(?:@Microsoft\.KeyVault\(.*\)|arn:aws[a-z-]*:(?:secretsmanager|ssm|kms):\S+|\$?\{\{[^{}]+\}\}|#\{[\w.:]+\}#?|\$\([\w.]+\)|\$\{(?:(?:env|sys|ssm|file|secret):[^{}]+|[\w.]+)\}|op:\/\/\S+|projects\/[\w-]+\/secrets\/\S+)$/i;

const PLACEHOLDER =
  /^(?:<[^<>]+>|\{\d\}|\$\d|\?|\[[a-z _-]+\]|\{[a-z _-]+\}|__[A-Z_]+__|(?:[a-z]{2,6}[-_]){0,2}(?:x{3,}|\*{3,}|\.{3})|(?:[a-z]{2,6}[-_]){0,2}your[-_ ][a-z\d _-]+|(?:insert|enter|put|add)[-_ ][a-z _-]+here|[a-z _-]+[-_ ](?:goes[-_ ])?here|(?:please[-_ ]?)?(?:change|replace|set|fill|fix|override)[-_ ]?(?:me|it|this|in|with)(?:[-_ ][a-z _-]+|!)?|your(?:api)?(?:key|token|secret|password)(?:here)?|placeholder|redacted|todo|tbd|not[-_ ]?set|n\/a)$/i;
const LONGEST_PLACEHOLDER = 120;

export function isReference(text: string): boolean {
  return OTHER_REFERENCES.test(text) || Object.values(REFERENCES).some((form) => form.test(text));
}

export function isPlaceholder(text: string): boolean {
  return text.length <= LONGEST_PLACEHOLDER && PLACEHOLDER.test(text);
}

/** Whether the text stands where a secret would, and is what belongs in a committed file. */
export function isStandIn(text: string): boolean {
  // `${NAME:-fallback}` is as secret as its fallback.
  const bare = text
    .trim()
    .replace(/^(?:Bearer|Basic|token) /i, "")
    .replace(/^\$\{\w+:?-([^{}]*)\}$/, "$1");
  return bare === "" || isReference(bare) || isPlaceholder(bare);
}
