/** How the Node side is bundled. V8 folds a `const` into the code that it optimises, but reads a `var` at each use. */
export const COMMON_JS = /** @type {const} */ ({
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
  topLevelVar: false,
});
