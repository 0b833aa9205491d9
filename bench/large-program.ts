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

/** The C source of an interpreter whose opcode handlers take some 170 bytes each, none of them hotter than the rest. */
export function largeProgram(handlers: number, rounds: number): string {
  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 0x7fff_ffff) % below;
  const statement = () => STATEMENTS[random(STATEMENTS.length)](random(0x7fff_0000), random(16));
  const names = Array.from({ length: handlers }, (_, index) => `op${index}`);
  const handler = (name: string) => `
    static void ${name}(Vm *vm) {
      unsigned a = vm->a, b = vm->b;
      ${Array.from({ length: 11 }, statement).join('\n')}
      vm->a = a, vm->b = b;
    }`;
  return `
    #include <stdio.h>
    enum { HEAP = 4096 };
    typedef struct { unsigned a, b, steps, registers[16]; unsigned char bytes[256]; unsigned heap[HEAP]; } Vm;
    __attribute__((noipa)) static unsigned blend(Vm *vm, unsigned a, unsigned b) { return a * 31 + b + vm->steps; }
    __attribute__((noipa)) static unsigned lookup(Vm *vm, unsigned a) { return vm->heap[(a ^ a >> 12) % HEAP] + a; }
    ${names.map(handler).join('\n')}
    static void (*const handlers[])(Vm *) = { ${names.join(', ')} };
    static Vm vm = { 1, 2 };
    int main(void) {
      for (int round = 0; round < ${rounds}; round++) {
        for (unsigned at = 0; at < ${PROGRAM_LENGTH}; at++, vm.steps++) handlers[at * 7919 % ${handlers}](&vm);
      }
      printf("%08x %08x\\n", vm.a, vm.b);
      return 0;
    }`;
}
