import { done, failure, messageOf, type Result } from '../../protocol/result';

/** Does things one at a time, in the order asked. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Value>(action: () => Promise<Value>): Promise<Value> {
    const result = this.last.then(action);
    this.last = result.catch(() => {});
    return result;
  }

  /** The same, with an error as a value. */
  attempt(action: () => Promise<unknown>): Promise<Result> {
    return this.take(action).then(
      () => done,
      (error: unknown) => failure(messageOf(error)),
    );
  }
}
