import type { Data } from "../core/data.js";

/** The documented properties of Valibot's schemas that say what goes where. */
interface ValibotSchema {
  readonly type: string;
  readonly entries?: Readonly<Record<string, ValibotSchema>>;
  readonly wrapped?: ValibotSchema;
  readonly item?: ValibotSchema;
  readonly value?: ValibotSchema;
  readonly rest?: ValibotSchema;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly default?: unknown;
  readonly pipe?: readonly ValibotAction[];
}

interface ValibotAction {
  readonly type: string;
  readonly requirement?: unknown;
  readonly description?: string;
  readonly metadata?: Data;
}

const KEYWORDS: Readonly<Record<string, string>> = {
  min_value: "minimum",
  max_value: "maximum",
  min_length: "minLength",
  max_length: "maxLength",
};

function describeAction({ type, requirement, description, metadata }: ValibotAction): Data | undefined {
  const keyword = KEYWORDS[type];
  if (keyword) return typeof requirement === "number" ? { [keyword]: requirement } : undefined;
  return description === undefined ? metadata : { description };
}

const OPTIONAL = /^(?:optional|exact_optional|nullish)$/;

function describeType(schema: ValibotSchema): Data {
  const { type, entries, wrapped, options } = schema;
  if (wrapped) {
    const hasDefault = schema.default !== undefined && typeof schema.default !== "function";
    return { ...describeValibot(wrapped), ...(hasDefault && { default: schema.default }) };
  }
  if (entries) {
    const all = Object.entries(entries);
    return {
      type: "object",
      properties: Object.fromEntries(all.map(([name, entry]) => [name, describeValibot(entry)])),
      required: all.filter(([, entry]) => !OPTIONAL.test(entry.type)).map(([name]) => name),
      additionalProperties: type === "object" ? undefined : describeValibot(schema.rest),
    };
  }
  if (type === "array") return { type, items: describeValibot(schema.item) };
  if (type === "record") return { type: "object", additionalProperties: describeValibot(schema.value) };
  if (type === "union" || type === "variant") return { anyOf: options?.map(describeValibot) };
  if (type === "picklist" || type === "enum") return { enum: options };
  return type === "literal" ? { const: schema.literal } : { type };
}

/** A Valibot schema as JSON Schema. Valibot keeps its own converter in a separate package. */
export function describeValibot(schema: unknown): Data {
  if (!schema) return {};
  const { pipe = [] } = schema as ValibotSchema;
  // What follows a transformation describes its output, not the setting.
  const end = pipe.findIndex(({ type }) => type === "transform");
  return Object.assign(
    describeType(schema as ValibotSchema),
    ...pipe.slice(0, end < 0 ? undefined : end).map(describeAction),
  );
}
