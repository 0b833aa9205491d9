import { fuzzyMatch } from '../palette/fuzzy';

export interface Choice {
  path: string;
  name: string;
  /** Its folder, as it is shown, with the last slash. */
  place: string;
}

const mostShown = 100;
/** Scoring is slow, so a huge project has only its best candidates scored. */
const mostScored = 600;
/** More than any match in a folder's name can earn. */
const inNameBonus = 1000;

function hasInOrder(text: string, letters: string): boolean {
  let at = 0;
  return [...letters].every((letter) => (at = text.indexOf(letter, at) + 1) > 0);
}

/** The choices that have the query's letters in order, the likeliest first. */
export function rankChoices(choices: readonly Choice[], query: string): Choice[] {
  const sought = query.toLowerCase().replaceAll('\\', '/').replace(/\s/g, '');
  if (sought === '') return choices.slice(0, mostShown);
  const candidates = new Set([
    ...choices.filter(({ name }) => name.toLowerCase().startsWith(sought)),
    ...choices.filter(({ name }) => name.toLowerCase().includes(sought)),
    ...choices.filter(({ name, place }) => hasInOrder((place + name).toLowerCase(), sought)),
  ]);
  const scoreOf = ({ name, place }: Choice) => {
    const inName = fuzzyMatch(sought, name);
    return inName ? inName.score + inNameBonus : (fuzzyMatch(sought, place + name)?.score ?? 0);
  };
  return [...candidates]
    .slice(0, mostScored)
    .map((choice) => ({ choice, score: scoreOf(choice) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, mostShown)
    .map(({ choice }) => choice);
}
