import * as z from 'zod';
import type { Descriptions } from './descriptions';

/** As much of draft 7, which editors know best, as is looked at here. */
export interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  required?: string[];
  items?: JsonSchema | JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  then?: JsonSchema;
  [keyword: string]: unknown;
}

/** What the schema takes as its input. */
export function fromZod(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      // `oneOf` takes either letter case. The list stays, for editors to offer.
      if (zodSchema instanceof z.ZodPipe && zodSchema.out instanceof z.ZodEnum) {
        const words = zodSchema.out.options.map(String);
        const pattern = `^(${words.join('|')})$`.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
        jsonSchema.anyOf = [{ enum: words }, { pattern }];
        delete jsonSchema.enum;
      }
      // A pattern in JSON Schema has no flags.
      const patterns = (zodSchema._zod.def.checks ?? []).map(({ _zod }) => (_zod.def as { pattern?: RegExp }).pattern);
      if (!patterns.some((pattern) => pattern?.ignoreCase)) return;
      jsonSchema.pattern = jsonSchema.pattern?.replace(/[a-z]-[a-z]/g, (range) => range + range.toUpperCase());
    },
  }) as JsonSchema;
}

/** A copy in which the properties that `changes` names have been changed. */
export function changing(schema: JsonSchema, changes: Record<string, (old: JsonSchema) => JsonSchema>): JsonSchema {
  const entries = Object.entries(schema.properties ?? {}).map(([key, old]) => [key, changes[key]?.(old) ?? old]);
  return { ...schema, properties: Object.fromEntries(entries) };
}

export const itemsOf = (list: JsonSchema) => list.items as JsonSchema;

/** A copy with a description on each property. */
export function described(schema: JsonSchema, texts: Descriptions, parent = ''): JsonSchema {
  const inner = (each: JsonSchema) => described(each, texts, parent);
  const { properties, items, then } = schema;
  const copy = { ...schema };
  for (const key of ['anyOf', 'oneOf', 'allOf'] as const) copy[key] &&= copy[key].map(inner);
  if (then) copy.then = inner(then);
  if (items && !Array.isArray(items)) copy.items = inner(items);
  if (properties) {
    const entries = Object.entries(properties).map(([key, value]) => [
      key,
      { description: texts[`${parent}.${key}`] ?? texts[key], ...described(value, texts, key) },
    ]);
    copy.properties = Object.fromEntries(entries);
  }
  return copy;
}
