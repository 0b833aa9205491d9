import { BUILT_IN_FILES } from '../../../boards/loader/built-in-files';
import { boardSchema } from '../../../boards/loader/schema';
import { changing, fromZod, itemsOf, type JsonSchema } from './json-schema';

const typeOf = (part: JsonSchema) => part.properties?.type.const;
const ofType = (part: JsonSchema) => ({
  type: 'object',
  properties: { type: { const: typeOf(part) } },
  required: ['type'],
});
const needing = (required?: string[]) => ({ type: 'object', required });

/** An entry that changes an inherited one needs only its name. */
const partial = (entry: JsonSchema) => ({ ...entry, required: ['name'] });

/** A part that changes an inherited one need not repeat its type, and may then have the keys of any. */
function partialPart(parts: JsonSchema[]): JsonSchema {
  const keys = parts.flatMap(({ properties }) => Object.keys(properties ?? {}));
  const inAnyPart = (key: string) => {
    const forms = parts.flatMap(({ properties }) => properties?.[key] ?? []);
    return { anyOf: [...new Map(forms.map((form) => [JSON.stringify(form), form])).values()] };
  };
  return {
    ...needing(['name']),
    properties: { ...Object.fromEntries(keys.map((key) => [key, inAnyPart(key)])), type: { enum: parts.map(typeOf) } },
    additionalProperties: false,
    allOf: parts.map((part) => ({ if: ofType(part), then: partial(part) })),
  };
}

function completePart(parts: JsonSchema[]): JsonSchema {
  return { ...needing(['type']), allOf: parts.map((part) => ({ if: ofType(part), then: needing(part.required) })) };
}

/**
 * The zod schema is of a board after merging, but a file may give only what differs from the one that it extends. So
 * what the merged board must have is asked only of a file that stands alone.
 */
export function boardFileSchema(): JsonSchema {
  const merged = fromZod(boardSchema());
  const isEntryList = ([, value]: [string, JsonSchema]) => value.type === 'array';
  const lists = Object.entries(merged.properties ?? {}).filter(isEntryList);
  const eachList = (convert: (list: JsonSchema, parts: JsonSchema[] | undefined) => JsonSchema) =>
    Object.fromEntries(lists.map(([key, list]) => [key, convert(list, itemsOf(list).oneOf ?? itemsOf(list).anyOf)]));

  const file = changing(merged, {
    core: (core) => ({ ...core, required: undefined }),
    extends: (name) => ({ ...name, examples: [...BUILT_IN_FILES.keys()] }),
  });
  // A key with nothing after it is an empty list.
  const type = ['array', 'null'];
  return {
    ...file,
    required: ['format', 'name'],
    properties: {
      ...file.properties,
      ...eachList(({ maxItems, items }, parts) => ({
        type,
        maxItems,
        items: parts ? partialPart(parts) : partial(items as JsonSchema),
      })),
    },
    if: { required: ['extends'] },
    else: {
      required: merged.required,
      properties: {
        core: needing(merged.properties?.core.required),
        ...eachList((list, parts) => ({
          type: list.minItems ? 'array' : type,
          minItems: list.minItems,
          items: parts ? completePart(parts) : needing(itemsOf(list).required),
        })),
      },
    },
  };
}
