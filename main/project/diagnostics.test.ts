import path from 'node:path';
import { expect, it } from 'vitest';
import { diagnosticsInLog, formatDiagnostic, parseDiagnostics } from './diagnostics';

const cwd = path.resolve('/my build');
const showPath = (file: string) => path.relative(path.dirname(cwd), file).replaceAll(path.sep, '/');

it.each([
  ['/p/a.c:1:10: fatal error: no file\n    1 | #include\ncompilation terminated.', 'p/a.c:1:10: error: no file'],
  ["/p/a.c: In function 'f':\r\n/p/a.c:2:3: warning: unused\r\n", 'p/a.c:2:3: warning: unused'],
  ['/p/a.s: Assembler messages:\n/p/a.s:2: Error: bad instruction', 'p/a.s:2:1: error: bad instruction'],
  ['/p/a.cpp:2:20:   required from here', 'p/a.cpp:2:20: note: required from here'],
  [
    'ld.lld: error: duplicate symbol: x\n>>> defined at a.c:1 (/p (2)/a.c:1)',
    'p (2)/a.c:1:1: error: duplicate symbol: x',
  ],
  ['ld.lld: error: link.ld:3: unknown directive', 'my build/link.ld:3:1: error: unknown directive'],
  ['ld.lld: warning: cannot find entry symbol', 'warning: cannot find entry symbol'],
  ['/usr/bin/ld:/p/x.ld:3: syntax error\ncollect2: error: ld returned 1', 'p/x.ld:3:1: error: syntax error'],
  ['/usr/bin/ld: ./b-1.o:/p/b.c:2: multiple definition of x', 'p/b.c:2:1: error: multiple definition of x'],
  ['/p/a.c:3:(.text.main+0x0): undefined reference to f', 'p/a.c:3:1: error: undefined reference to f'],
  ["/usr/bin/ld: region `RAM' overflowed by 8 bytes", "error: region `RAM' overflowed by 8 bytes"],
])('reads %j', (printed, expected) => {
  const firstLines = parseDiagnostics(printed, cwd).map((each) => formatDiagnostic({ ...each, detail: [] }, showPath));
  expect(firstLines).toEqual([expected]);
});

it('picks the diagnostics out of what Make printed, each from the folder that it was in', () => {
  const log = [
    "make[1]: Entering directory '/p/lib'",
    'cc -Werror -c a.c',
    'a.c:2:3: warning: unused',
    '    2 | int a;',
    "make[1]: Leaving directory '/p/lib'",
    '   text    data     bss',
    "/usr/bin/ld: b.o: in function `main':",
    "b.c:7: undefined reference to `f'",
    'collect2: error: ld returned 1 exit status',
    'make: *** [Makefile:4: app.elf] Error 1',
  ];
  expect(diagnosticsInLog(log.join('\n'), cwd).map((each) => formatDiagnostic(each, showPath))).toEqual([
    'p/lib/a.c:2:3: warning: unused\n    2 | int a;',
    "my build/b.c:7:1: error: undefined reference to `f'",
  ]);
});

it('picks them out of what Cargo printed', () => {
  const log = [
    '   Compiling fan v0.1.0 (/p)',
    'warning: unused variable: `b`',
    ' --> src/pwm.rs:7:9',
    '',
    'warning: `fan` (lib) generated 1 warning',
    '   Compiling app v0.1.0 (/p/app)',
    'error[E0425]: cannot find value `a` in this scope',
    '  --> src/main.rs:12:5',
    '   |',
    '12 |     a',
    '   |     ^ not found in this scope',
    '',
    'error: could not compile `app` (bin "app") due to 1 previous error',
  ];
  expect(
    diagnosticsInLog(log.join('\n'), cwd).map((each) => formatDiagnostic({ ...each, detail: [] }, showPath)),
  ).toEqual([
    'my build/src/pwm.rs:7:9: warning: unused variable: `b`',
    'my build/src/main.rs:12:5: error: cannot find value `a` in this scope',
  ]);
});
