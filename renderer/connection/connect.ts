import type { Bridge } from '../../main/protocol/bridge';
import { socketBridge } from './socket-bridge';

declare global {
  interface Window {
    /** Electron's preload script provides it. */
    tailchain?: Bridge;
  }
}

export function connect(onLost: (reason: string) => void): Bridge {
  return window.tailchain ?? socketBridge(onLost);
}

/** False when the window is served to a browser. */
export function isDesktop(): boolean {
  return window.tailchain !== undefined;
}
