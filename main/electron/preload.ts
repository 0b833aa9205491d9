import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron';
import type { Bridge } from '../protocol/bridge';
import { eventChannel, requestChannel } from './channels';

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
