import { app, ipcMain, type BrowserWindow } from 'electron';
import { file } from '#core/contract/call';
import { CHANNELS } from '#core/contract/channels';
import type { Request } from '#core/contract/contract';
import { validated } from '#core/contract/validate';
import { refuse, replyFrom, unwrap } from '#core/failure';
import type { Service } from '#main/service/service';
import { openInPdfProgram, removeOpenedPdfs } from './pdf-program.ts';
import { showPdf } from './pdf-window.ts';
import { saveAs } from './save-dialog.ts';
import { allowCamera, isOurPage } from './security.ts';

export function connectPage(window: BrowserWindow, service: Service): void {
  const answer = (channel: string, work: (payload: unknown) => Promise<unknown>): void =>
    ipcMain.handle(channel, (event, payload: unknown) =>
      replyFrom(() => (isOurPage(event) ? work(payload) : refuse('Only Sitecode’s own window may do this.'))),
    );

  answer(CHANNELS.request, async (request) => unwrap(await service.request(request as Request)));
  answer(CHANNELS.save, (payload) => saveAs(validated(file, payload), window, service));
  answer(CHANNELS.print, (payload) => showPdf(validated(file, payload), window));
  answer(CHANNELS.openPdf, (payload) => openInPdfProgram(validated(file, payload)));
  answer(CHANNELS.camera, async (allowed) => allowCamera(allowed === true));
  // A page that is reloaded, or has crashed, never says that its dialog closed.
  window.webContents.on('did-start-loading', () => allowCamera(false));
  removeOpenedPdfs();
  app.once('will-quit', removeOpenedPdfs);
  service.subscribe((event) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
  });
}
