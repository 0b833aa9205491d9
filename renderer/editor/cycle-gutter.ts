import { type Extension, RangeSet, StateEffect, StateField, type Text } from '@codemirror/state';
import { EditorView, gutter, GutterMarker } from '@codemirror/view';
import type { LineCosts } from '../../main/protocol/profile';
import { brief, grouped } from '../format';
import { causes } from '../performance/causes';

/** Gives the gutter each line that has code. With none, it takes no room. */
export const setLineCosts = StateEffect.define<readonly LineCosts[]>();

const awake = ({ cycles, sleep }: LineCosts) => cycles - sleep;

function describe(costs: LineCosts): string {
  if (costs.instructions + costs.cycles === 0) return 'This line has code that has not run';
  const parts = causes.filter(({ cycles }) => cycles(costs) > 0);
  return [
    `${grouped(costs.cycles)} cycles in ${grouped(costs.instructions)} instruction${costs.instructions === 1 ? '' : 's'}, without what it calls`,
    ...parts.map(({ label, cycles }) => `${label}: ${grouped(cycles(costs))}`),
  ].join('\n');
}

class CycleMarker extends GutterMarker {
  /** `heat` is its share of the file's busiest line. */
  constructor(
    private readonly costs: LineCosts,
    private readonly heat: number,
  ) {
    super();
  }

  override eq({ costs, heat }: CycleMarker): boolean {
    return costs.cycles === this.costs.cycles && costs.instructions === this.costs.instructions && heat === this.heat;
  }

  override toDOM(): HTMLElement {
    const { costs, heat } = this;
    const element = document.createElement('div');
    element.textContent = costs.instructions + costs.cycles === 0 ? '–' : brief(costs.cycles);
    element.title = describe(costs);
    element.classList.toggle('cm-hot', heat >= 0.25);
    element.style.setProperty('--heat', `${100 * heat}%`);
    return element;
  }
}

function markersFor(text: Text, lines: readonly LineCosts[]): RangeSet<GutterMarker> {
  const busiest = lines.reduce((most, costs) => Math.max(most, awake(costs)), 1);
  const present = lines.filter(({ line }) => line <= text.lines);
  const markers = present.map((costs) =>
    new CycleMarker(costs, awake(costs) / busiest).range(text.line(costs.line).from),
  );
  return RangeSet.of(markers, true);
}

const markers = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(present, { effects, changes, newDoc }) {
    const lines = effects.findLast((effect) => effect.is(setLineCosts))?.value;
    return lines ? markersFor(newDoc, lines) : present.map(changes);
  },
});

const theme = EditorView.theme({
  '.cm-cycles .cm-gutterElement > div': {
    width: '46px',
    paddingRight: '5px',
    background: 'linear-gradient(var(--heat-colour), var(--heat-colour)) right / var(--heat) 16px no-repeat',
    color: 'var(--muted)',
    font: '10px/18px var(--sans)',
    fontVariantNumeric: 'tabular-nums',
    textAlign: 'right',
    whiteSpace: 'nowrap',
  },
  '.cm-cycles .cm-gutterElement > .cm-hot': { color: 'var(--text)', fontWeight: '600' },
  '&.cm-profiled .cm-cycles': { minWidth: '47px', borderRight: '1px solid var(--rule)' },
});

export const cycleGutter: Extension = [
  markers,
  gutter({ class: 'cm-cycles', markers: (view) => view.state.field(markers) }),
  // Its width must not depend on whether the lines in view have code.
  EditorView.editorAttributes.compute([markers], (state) => ({
    class: state.field(markers).size ? 'cm-profiled' : '',
  })),
  theme,
];
