type Stroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export const onMac = globalThis.navigator?.userAgent.includes('Mac OS') ?? false;

const modifierOrder = ['Control', 'Alt', 'Shift'];
const macSymbols: Record<string, string> = { Control: '⌘', Alt: '⌥', Shift: '⇧' };
const keyNames: Record<string, string> = {
  Control: 'Ctrl',
  Plus: '+',
  Escape: 'Esc',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
};

/** The shortcuts that `keys` lists, each as its modifiers and then its key. */
export function shortcutsOf(keys = ''): string[][] {
  return keys.split(' ').flatMap((shortcut) => (shortcut ? [shortcut.split('+')] : []));
}

/** A shortcut's keys as they are printed on the keyboard. */
export function keyCaps(shortcut: string[], mac = onMac): string[] {
  return shortcut.map((key) => (mac ? macSymbols[key] : undefined) ?? keyNames[key] ?? key);
}

/** The first shortcut of `keys`, for a menu or a tooltip. */
export function describeKeys(keys?: string, mac = onMac): string {
  return keyCaps(shortcutsOf(keys)[0] ?? [], mac).join(mac ? '' : '+');
}

function keyOf({ key, code }: Stroke, mac: boolean): string {
  if (key === '+') return 'Plus';
  if (key === ' ') return 'Space';
  // Option on a Mac, and layouts with other alphabets, type something else on the key that stands for a letter.
  const foreign = /^[^ -~]$/.test(key) || (mac && key === 'Dead');
  return (foreign && /^(?:Key|Digit)(.)$/.exec(code)?.[1]) || key;
}

export function matchesKeys(stroke: Stroke, keys?: string, mac = onMac): boolean {
  const key = keyOf(stroke, mac).toUpperCase();
  // On a Mac, Control with a letter edits text or goes to the console, and Command with Tab never arrives.
  const control = mac && key.length === 1 ? stroke.metaKey : stroke.ctrlKey || (mac && stroke.metaKey);
  if (mac ? stroke.ctrlKey && !control : stroke.metaKey) return false;
  const held = [control, stroke.altKey, stroke.shiftKey && key !== 'PLUS'];
  return shortcutsOf(keys).some(
    (shortcut) =>
      shortcut.at(-1)!.toUpperCase() === key &&
      modifierOrder.every((modifier, index) => shortcut.includes(modifier) === held[index]),
  );
}
