import type { FrameChoice, SourceInspector } from '../../../emulator/debugger/values/source-inspector';
import { attempt } from '../../../emulator/debugger/values/value';
import type { Args } from '../../protocol/requests';
import type { ValueRow, ValueTrees } from '../../protocol/values';
import { ValueTree } from './value-tree';

const mostGlobals = 200;
const mostHoverRows = 17;

/** A frame that the window chose may be gone by the time that it asks. */
function valuesIn(inspector: SourceInspector, frame: FrameChoice) {
  const globals = inspector.valuesIn('globals');
  const values =
    frame === 'globals'
      ? globals
      : attempt(
          () => inspector.valuesIn(frame),
          () => globals,
        );
  return { values, globals };
}

export function readTrees(inspector: SourceInspector, request: Args<'values.read'>): Omit<ValueTrees, 'cycles'> {
  const { frame, inHex, filter } = request;
  const { program } = inspector.debuggee;
  const { values, globals } = valuesIn(inspector, frame);
  const expanded = new Set(request.expanded);
  const [localTree, watchTree, globalTree] = [values, values, globals].map((seen) => {
    return new ValueTree(seen, globals, (key) => expanded.has(key), inHex);
  });

  const scope = frame === 'globals' || values === globals ? undefined : inspector.frames(frame + 1)[frame].function;
  const locals = values.names.locals();
  for (const { name, value } of locals) localTree.add(`local ${scope} ${name}`, name, value);
  for (const watch of new Set(request.watches)) watchTree.add(`watch ${watch}`, watch);
  const wanted = filter?.trim().toLowerCase();
  const matching = wanted === undefined ? [] : program.globals.filter((name) => name.toLowerCase().includes(wanted));
  for (const name of matching.slice(0, mostGlobals)) {
    const isHidden = locals.some((local) => local.name === name);
    globalTree.add(`global ${name}`, isHidden ? `::${name}` : name);
  }

  return {
    inHex,
    scope,
    locals: localTree.rows,
    watches: watchTree.rows,
    globals: globalTree.rows,
    globalsLeftOut: Math.max(0, matching.length - mostGlobals),
    hasDebugInfo: program.info.allUnits.length > 0,
    warning: program.info.warning,
  };
}

/** The chosen frame if it is in the function that was pointed at, or else the innermost that is. */
function frameWithin(inspector: SourceInspector, { frame, files, lines }: Args<'values.hover'>): FrameChoice {
  if (frame === 'globals' || lines === undefined) return 'globals';
  const within = inspector
    .frames()
    .map(({ file = '', line = 0 }) => files.includes(file) && line >= lines[0] && line <= lines[1]);
  if (within[frame]) return frame;
  return within.includes(true) ? within.indexOf(true) : 'globals';
}

export function readHover(inspector: SourceInspector, request: Args<'values.hover'>): ValueRow[] {
  const { expression, files, inHex } = request;
  const frame = frameWithin(inspector, request);
  const { values, globals } = valuesIn(inspector, frame);
  // With no frame to say which file it is in, a static variable might be taken for another file's.
  const ownFile = frame === 'globals' ? files.slice(0, 1).map((file) => `'${file.replace(/.*[\\/]/s, '')}'::`) : [];
  for (const prefix of [...ownFile, '']) {
    const tree = new ValueTree(values, globals, (_, depth) => depth === 0, inHex);
    tree.add('', prefix + expression);
    const [root, ...parts] = tree.rows;
    if (root.problem === undefined) return [{ ...root, name: expression }, ...parts].slice(0, mostHoverRows);
  }
  return [];
}
