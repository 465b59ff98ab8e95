/** Electron's IPC channels. They stand alone so that the sandboxed preload stays tiny. */
export const CHANNELS = {
  request: 'sitecode:request',
  event: 'sitecode:event',
  save: 'sitecode:save',
  print: 'sitecode:print',
  openPdf: 'sitecode:open-pdf',
  camera: 'sitecode:camera',
} as const;
