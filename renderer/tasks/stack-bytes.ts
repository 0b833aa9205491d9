import { byteSize } from '../format';

/** Exact for a small stack, where every word counts. */
export const stackBytes = (bytes: number) => (bytes < 10_000 ? `${bytes} B` : byteSize(bytes));
