interface Question<Choice extends string> {
  title: string;
  detail?: string;
  /** The buttons' labels. The first is the default. Cancel is added, unless it is among them. */
  choices: readonly Choice[];
}

interface OpenQuestion extends Question<string> {
  answer(index: number | undefined): void;
}

let waiting = $state.raw<OpenQuestion[]>([]);

export const currentQuestion = (): OpenQuestion | undefined => waiting.at(0);

/** Asks in a modal dialog, one question at a time. Gives undefined if the user backs out. */
export function ask<const Choice extends string>(question: Question<Choice>): Promise<Choice | undefined> {
  return new Promise((resolve) => {
    const open: OpenQuestion = {
      ...question,
      answer(index) {
        waiting = waiting.filter((other) => other !== open);
        resolve(index === undefined ? undefined : question.choices[index]);
      },
    };
    // Not at once, or an effect that asks would come to depend on the queue.
    queueMicrotask(() => (waiting = [...waiting, open]));
  });
}
