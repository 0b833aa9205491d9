// Loaded ahead of a program, to tell its peak resident memory in kilobytes.
/* global process */
process.on('exit', () => process.stdout.write(`\n${process.resourceUsage().maxRSS}`));
