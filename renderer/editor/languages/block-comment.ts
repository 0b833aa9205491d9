/** The rules for C's block comments, for a simple mode: one that opens a comment, and the state that it leads to. */
export const commentStart = { regex: /\/\*/, token: 'comment', push: 'comment' };

export const comment = [
  { regex: /.*?\*\//, token: 'comment', pop: true },
  { regex: /.+/, token: 'comment' },
];
