const stepsOf = (path: string) => path.split(/[\\/]/);

export const fileNameOf = (path: string) => stepsOf(path).at(-1) ?? path;

/** As few of a file's folders as tell it from the others of its name. Empty if there are none. */
export function distinguishingFolders(path: string, all: readonly string[]): string {
  const namesakes = all.filter((other) => other !== path && fileNameOf(other) === fileNameOf(path));
  if (namesakes.length === 0) return '';
  const tail = (file: string, count: number) =>
    stepsOf(file)
      .slice(-count - 1, -1)
      .join('/');
  let count = 1;
  while (count < stepsOf(path).length && namesakes.some((other) => tail(other, count) === tail(path, count))) count++;
  return tail(path, count);
}

/** Whether `path` is `place`, or is in it. */
export const isWithin = (path: string, place: string) =>
  path.startsWith(place) && /^([\\/]|$)/.test(path.slice(place.length));
