import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { root } from './folders';

function onPath(...commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return commands
    .flatMap((command) => folders.map((folder) => path.join(folder, command + suffix)))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** Where the `electron` package keeps its binary. Importing the package would start a download. */
function electronBinary(): string | undefined {
  const record = path.join(root, 'node_modules/electron/path.txt');
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || path.join(root, 'node_modules/electron/dist');
  const binary = path.join(folder, existsSync(record) ? readFileSync(record, 'utf8') : 'electron');
  return existsSync(binary) ? binary : undefined;
}

const tools = {
  qemu: { find: () => onPath('qemu-system-arm'), install: 'apt-get install qemu-system-arm' },
  gcc: {
    find: () => onPath('arm-none-eabi-gcc'),
    install: 'apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi',
  },
  objdump: { find: () => onPath('arm-none-eabi-objdump'), install: 'apt-get install binutils-arm-none-eabi' },
  objcopy: { find: () => onPath('arm-none-eabi-objcopy'), install: 'apt-get install binutils-arm-none-eabi' },
  addr2line: { find: () => onPath('arm-none-eabi-addr2line'), install: 'apt-get install binutils-arm-none-eabi' },
  'c++filt': { find: () => onPath('arm-none-eabi-c++filt'), install: 'apt-get install binutils-arm-none-eabi' },
  gdb: { find: () => onPath('gdb-multiarch', 'arm-none-eabi-gdb'), install: 'apt-get install gdb-multiarch' },
  openocd: { find: () => onPath('openocd'), install: 'apt-get install openocd' },
  sigrok: { find: () => onPath('sigrok-cli'), install: 'apt-get install sigrok-cli' },
  opencsd: { find: () => onPath('trc_pkt_lister'), install: 'apt-get install libopencsd-bin' },
  chromium: {
    find: () => onPath('chromium', 'chromium-browser', 'google-chrome'),
    install: 'apt-get install chromium',
  },
  electron: { find: electronBinary, install: 'npx install-electron' },
  xvfb: { find: () => onPath('xvfb-run'), install: 'apt-get install xvfb xauth' },
};

export type Tool = keyof typeof tools;

/** `display` is any screen that a window can open on. `npm test` provides one through Xvfb where it can. */
export type Need = Tool | 'display';

function findTool(tool: Tool): string | undefined {
  return tools[tool].find();
}

/** The path of a tool that the suite has declared through `skipReason` or `describeWith`. */
export function toolPath(tool: Tool): string {
  const found = findTool(tool);
  if (!found) throw new Error(`This test ${lack(tool)}`);
  return found;
}

function lack(need: Need): string {
  return `needs ${need} (${tools[need === 'display' ? 'xvfb' : need].install})`;
}

function isMet(need: Need): boolean {
  if (need !== 'display') return findTool(need) !== undefined;
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/**
 * Why a suite cannot run here, or undefined if it can. Prints the reason, and under CI=true throws it instead.
 * In Playwright: `const reason = skipReason('The app', 'electron', 'display'); test.skip(!!reason, reason);`
 */
export function skipReason(suite: string, ...needs: Need[]): string | undefined {
  const unmet = needs.filter((need) => !isMet(need));
  if (unmet.length === 0) return undefined;
  const reason = `"${suite}" ${unmet.map(lack).join(' and ')}`;
  if (process.env.CI === 'true') throw new Error(reason);
  process.stderr.write(`Skipped: ${reason}\n`);
  return reason;
}
