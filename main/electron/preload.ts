import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron';
import type { Bridge } from '../protocol/bridge';
import { dropChannel, eventChannel, requestChannel } from './channels';

// Each view subscribes for itself, and Node takes more than ten for a leak.
ipcRenderer.setMaxListeners(0);

const bridge: Bridge = {
  request: (name, args) => ipcRenderer.invoke(requestChannel, name, args),
  on(name, listener) {
    const relay = (_event: IpcRendererEvent, sent: string, payload: Parameters<typeof listener>[0]) => {
      if (sent === name) listener(payload);
    };
    ipcRenderer.on(eventChannel, relay);
    return () => void ipcRenderer.off(eventChannel, relay);
  },
};

contextBridge.exposeInMainWorld('tailchain', bridge);

/** Electron 25 has no `webUtils`, and later versions have no `File.path`. */
const pathOf = (file: File & { path?: string }) => (webUtils ? webUtils.getPathForFile(file) : file.path);

// The page cannot forge a trusted event, so these paths are the user's. Files with none are left to the page.
window.addEventListener(
  'drop',
  (event) => {
    const paths = Array.from(event.dataTransfer?.files ?? [], pathOf).filter(Boolean);
    if (!event.isTrusted || paths.length === 0) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    window.dispatchEvent(new DragEvent('dragleave'));
    ipcRenderer.send(dropChannel, paths);
  },
  { capture: true },
);
