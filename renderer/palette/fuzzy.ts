export interface Match {
  score: number;
  /** Indices of the letters that matched. */
  at: number[];
}

const bonus = { wordStart: 3, adjacent: 4 };
/** Of two equal matches, the shorter text wins. */
const costPerLetter = 0.01;

/** The best way to find the letters of `query`, in order, in `text`. Runs and the starts of words count most. */
export function fuzzyMatch(query: string, text: string): Match | undefined {
  const letters = text.toLowerCase().split('');
  let ways: Match[] = [{ score: -costPerLetter * text.length, at: [] }];
  for (const sought of query.toLowerCase().replace(/\s/g, '').split('')) {
    ways = letters.flatMap((letter, index) => {
      if (letter !== sought) return [];
      const startsWord = !/[a-z0-9]/.test(letters[index - 1] ?? '');
      const longer = ways
        .filter(({ at }) => (at.at(-1) ?? -1) < index)
        .map(({ score, at }) => ({
          score: score + (at.at(-1) === index - 1 ? bonus.adjacent : startsWord ? bonus.wordStart : 0),
          at: [...at, index],
        }));
      return best(longer) ?? [];
    });
  }
  return best(ways);
}

const best = (ways: Match[]) => ways.sort((a, b) => b.score - a.score).at(0);
