/**
 * Credentials that are recognised by their form, under any key. To add one, add a row.
 *
 * A form is only tried at the start of a word, and no quantifier is nested, so matching takes linear time.
 */
export const PROVIDERS: readonly (readonly [what: string, form: string])[] = [
  ["an AWS access key", "(?:AKIA|ASIA|ABIA|ACCA)[A-Z\\d]{16}(?![A-Za-z\\d])"],
  ["an Amazon Bedrock key", "ABSK[A-Za-z\\d+/]{60,}"],
  ["a Google API key", "AIza[\\w-]{35,}"],
  ["a Google OAuth secret", "GOCSPX-[\\w-]{24,}"],
  ["a Google access token", "ya29\\.[\\w-]{20,}|ya29\\.c\\.[\\w-]{20,}"],
  ["an Azure client secret", "[\\w~.-]{3}\\dQ~[\\w~.-]{31,34}"],
  ["an Azure key", "[A-Za-z\\d]{52}JQQJ9[9DH][A-Za-z\\d]{26,}"],
  ["a GitHub token", "gh[pousr]_\\w{36,}|github_pat_\\w{40,}"],
  ["a GitLab token", "gl(?:pat|dt|rt|rtr|ptt|cbt|ft|imt|oas|soat|agent|ffct)-[\\w-]{20,}"],
  ["an Anthropic key", "sk-ant-[a-z]{2,8}\\d\\d-[\\w-]{20,}"],
  ["an OpenAI key", "sk-(?:proj|svcacct|admin)-[\\w-]{32,}|sk-[A-Za-z\\d]{32,}"],
  ["a Stripe key", "[sr]k_(?:live|test|prod|org)_[A-Za-z\\d]{16,}|whsec_[A-Za-z\\d+/]{24,}"],
  ["a Slack token", "(?:xox[abeoprs]|xapp)-\\d[A-Za-z\\d-]{10,}"],
  ["a Slack webhook", "hooks\\.slack\\.com/(?:services|workflows|triggers)/[A-Za-z\\d/]{30,}"],
  ["a Discord webhook", "discord(?:app)?\\.com/api/webhooks/\\d{10,24}/[\\w-]{40,}"],
  ["a SendGrid key", "SG\\.[\\w-]{20,24}\\.[\\w-]{39,}"],
  ["a Twilio key", "SK[\\da-fA-F]{32}(?![A-Za-z\\d])"],
  ["an npm token", "npm_[A-Za-z\\d]{36,}"],
  ["a Vault token", "hv[sbr]\\.[\\w-]{24,}|s\\.(?=[A-Za-z]{0,23}\\d)[A-Za-z\\d]{24}(?![\\w.])"],
  ["a PyPI token", "pypi-AgE[\\w-]{50,}"],
  ["a Hugging Face token", "hf_[A-Za-z\\d]{34,}"],
  ["a JWT", "eyJ[\\w-]{8,}\\.[\\w-]{2,}\\.[\\w-]*"],
];
