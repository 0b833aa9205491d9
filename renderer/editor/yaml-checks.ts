import { linter } from '@codemirror/lint';
import { type Extension, StateEffect } from '@codemirror/state';
import { app } from '../state/app.svelte';
import { boardPreview } from './board-preview.svelte';
import { toDiagnostic } from './diagnostics';

/** Some checks can be made only of what is on disk. */
export const fileSaved = StateEffect.define();

/** Checks a board file, a project file or a scenario as it is typed, and previews the board in use. */
export function yamlChecks(path: string): Extension {
  return linter(
    async (view) => {
      const { doc } = view.state;
      const isBoard = path === app.target?.project?.boardFile;
      const check = await app.request('document.checkYaml', { path, text: doc.toString(), isBoard });
      if (isBoard && check?.picture && view.state.doc === doc) boardPreview.show(path, check.picture);
      return check?.problems.map((problem) => toDiagnostic(doc, problem)) ?? [];
    },
    {
      delay: 250,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((each) => each.is(fileSaved))),
    },
  );
}
