import * as z from 'zod';
import { BUILT_IN_BOARD_NAMES } from '../../../boards/loader/built-in-files';
import { ACTIONS, EXPECT_STEP, EXPECTATIONS, SCENARIO } from '../../../boards/scenario/schema';
import { projectSchema } from '../../project/project-schema';
import { boardFileSchema } from './board-file';
import * as texts from './descriptions';
import { changing, described, fromZod, itemsOf, type JsonSchema } from './json-schema';

/** The loader reshapes these lists before zod sees them: one value stands for a list of one, and none for no list. */
function projectFileSchema(): JsonSchema {
  const loosely = (list: JsonSchema, ...others: JsonSchema[]) => ({
    anyOf: [list, itemsOf(list), { type: 'null' }, ...others],
  });
  const scalar = { anyOf: ['string', 'number', 'boolean', 'null'].map((type) => ({ type })) };
  const project = changing(fromZod(projectSchema), {
    board: (board) => ({ ...board, examples: BUILT_IN_BOARD_NAMES }),
    sources: loosely,
    includes: loosely,
    firmware(list) {
      const entry = itemsOf(list);
      return loosely({ ...list, items: { anyOf: [entry, { type: 'string' }] } });
    },
    defines: (list) => loosely(list, { type: 'object', propertyNames: itemsOf(list), additionalProperties: scalar }),
  });
  return { ...project, dependencies: { build: ['firmware'] } };
}

/** The loader picks each step's schema by hand, for the sake of its messages. */
function scenarioFileSchema(): JsonSchema {
  const expectation = EXPECT_STEP.extend({ expect: z.union(Object.values(EXPECTATIONS)) });
  return fromZod(SCENARIO.extend({ steps: z.array(z.union([...Object.values(ACTIONS), expectation])).min(1) }));
}

/** The JSON Schema of each kind of YAML file, by the name under which it is published. */
export function jsonSchemas(): Record<string, JsonSchema> {
  const publish = (kind: string, schema: JsonSchema, descriptions: texts.Descriptions) => ({
    title: `Tailchain ${kind} file`,
    description: descriptions[''],
    ...described(schema, descriptions),
  });
  return {
    board: publish('board', boardFileSchema(), texts.BOARD),
    project: publish('project', projectFileSchema(), texts.PROJECT),
    scenario: publish('scenario', scenarioFileSchema(), texts.SCENARIO),
  };
}
