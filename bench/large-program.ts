const PROGRAM_LENGTH = 8192;

/** Statements on the locals a and b. `k` is a constant, and `n` a small number. */
const STATEMENTS: ((k: number, n: number) => string)[] = [
  (k) => `a = a * ${k | 1}u + b;`,
  (_, n) => `b ^= a >> ${n + 1};`,
  (_, n) => `a += vm->registers[${n}];`,
  (_, n) => `vm->registers[${n}] = b + a;`,
  (k, n) => `if (a & ${1 << n}) b += vm->heap[a % HEAP]; else vm->heap[b % HEAP] = a ^ ${k}u;`,
  (_, n) => `if (vm->steps % 64 == ${n}) a = blend(vm, a, b);`,
  (_, n) => `for (int i = 0; i < ${2 + (n % 3)}; i++) b += vm->bytes[(a + i) % 256];`,
  (_, n) => `vm->bytes[b % 256] = a >> ${n};`,
  () => 'b = lookup(vm, a);',
];

/** Gives runs of statements, the same ones every time. */
function author(): (count: number) => string {
  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 0x7fff_ffff) % below;
  const statement = () => STATEMENTS[random(STATEMENTS.length)](random(0x7fff_0000), random(16));
  return (count) => Array.from({ length: count }, statement).join('\n');
}

const functionOf = (name: string, statements: string) => `
  __attribute__((noipa)) static void ${name}(Vm *vm) {
    unsigned a = vm->a, b = vm->b;
    ${statements}
    vm->a = a, vm->b = b;
  }`;

const namesFor = (count: number) => Array.from({ length: count }, (_, index) => `op${index}`);

/** A C program whose `main` does `round` so many times. */
const programOf = (definitions: string, rounds: number, round: string) => `
  #include <stdio.h>
  enum { HEAP = 4096 };
  typedef struct { unsigned a, b, steps, registers[16]; unsigned char bytes[256]; unsigned heap[HEAP]; } Vm;
  __attribute__((noipa)) static unsigned blend(Vm *vm, unsigned a, unsigned b) { return a * 31 + b + vm->steps; }
  __attribute__((noipa)) static unsigned lookup(Vm *vm, unsigned a) { return vm->heap[(a ^ a >> 12) % HEAP] + a; }
  ${definitions}
  static Vm vm = { 1, 2 };
  int main(void) {
    for (int round = 0; round < ${rounds}; round++) { ${round} }
    printf("%08x %08x\\n", vm.a, vm.b);
    return 0;
  }`;

/** An interpreter whose opcode handlers are functions of some 170 bytes each, none of them hotter than the rest. */
export function largeProgram(handlers: number, rounds: number): string {
  const [write, names] = [author(), namesFor(handlers)];
  const functions = names.map((name) => functionOf(name, write(11))).join('');
  const table = `static void (*const handlers[])(Vm *) = { ${names.join(', ')} };`;
  const round = `for (unsigned at = 0; at < ${PROGRAM_LENGTH}; at++, vm.steps++) handlers[at * 7919 % ${handlers}](&vm);`;
  return programOf(functions + table, rounds, round);
}

/** The same with its handlers as the cases of one switch. */
export function switchProgram(handlers: number, rounds: number): string {
  const write = author();
  const cases = Array.from({ length: handlers }, (_, index) => `case ${index}: ${write(7)} break;`).join('\n');
  const loop = `for (unsigned at = 0; at < ${PROGRAM_LENGTH}; at++, vm->steps++) switch (at * 7919 % ${handlers}) { ${cases} }`;
  return programOf(functionOf('run', loop), rounds, 'run(&vm);');
}

/** Functions of some 5 KB each, full of branches, as generated code has them. */
export function flatProgram(count: number, rounds: number): string {
  const [write, names] = [author(), namesFor(count)];
  const functions = names.map((name) => functionOf(name, write(330))).join('');
  return programOf(functions, rounds, `vm.steps++; ${names.map((name) => `${name}(&vm);`).join(' ')}`);
}
