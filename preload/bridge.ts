import { contextBridge, ipcRenderer } from 'electron';
import { CHANNELS } from '#core/contract/channels';
import type { Bridge } from '#core/contract/bridge';
import type { AppEvent } from '#core/contract/contract';

const bridge: Bridge = {
  request: (request) => ipcRenderer.invoke(CHANNELS.request, request),
  save: (file) => ipcRenderer.invoke(CHANNELS.save, file),
  print: (pdf) => ipcRenderer.invoke(CHANNELS.print, pdf),
  openPdf: (pdf) => ipcRenderer.invoke(CHANNELS.openPdf, pdf),
  allowCamera: (allowed) => ipcRenderer.invoke(CHANNELS.camera, allowed),
  // The IPC event object stays here: it would hand the page ipcRenderer itself.
  subscribe: (listener) => void ipcRenderer.on(CHANNELS.event, (_ipcEvent, event: AppEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('sitecode', bridge);
