import { app, protocol, session, type IpcMainInvokeEvent } from 'electron';
import { pageFile } from '#main/app-files';
import { MANUAL_ADDRESS, showManual } from './manual-window.ts';
import { pdfAt } from './pdf-window.ts';

const SCHEME = 'sitecode';
const PDF_VIEWER = 'chrome-extension://mhjfbmdgcfjbbpaeojofohoefgiehjai/';
export const APP_ORIGIN = `${SCHEME}://app`;

/** Must run before the app is ready. */
export function lockDownEarly(): void {
  // Some AppImage launchers pass this switch, and taking it back halfway through start-up crashes Chromium.
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) => {
      // Electron is still inside the page's request for a window.
      if (url === MANUAL_ADDRESS) setImmediate(showManual);
      return { action: 'deny' };
    });
  });
}

let cameraAllowed = false;

/** The page says when its photo dialog opens and closes. */
export function allowCamera(allowed: boolean): void {
  cameraAllowed = allowed;
}

const mayFilm = (address: string | undefined, isMainFrame: boolean): boolean =>
  cameraAllowed && isMainFrame && `${address}/`.startsWith(`${APP_ORIGIN}/`);

/** The app is denied everything but the camera, for a photo. The PDF viewer may save where the user picks. */
export function lockDownSession(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer, details) => {
    const wanted = permission === 'media' && 'mediaTypes' in details ? details.mediaTypes : undefined;
    answer(wanted?.join() === 'video' && mayFilm(details.requestingUrl, details.isMainFrame));
  });
  session.defaultSession.setPermissionCheckHandler((_contents, permission, origin, { mediaType, isMainFrame }) =>
    permission === 'media'
      ? mediaType === 'video' && mayFilm(origin, isMainFrame)
      : permission === 'fileSystem' && origin.startsWith(PDF_VIEWER),
  );
  // The spell checker would download its dictionaries.
  session.defaultSession.setSpellCheckerLanguages([]);
  protocol.handle(SCHEME, async (request) => {
    const { host, pathname } = new URL(request.url);
    const file = host === 'app' ? await pageFile(pathname) : pdfAt(request.url);
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
}

/** The frame is null once it has navigated or been destroyed. */
export function isOurPage({ senderFrame }: IpcMainInvokeEvent): boolean {
  return senderFrame?.origin === APP_ORIGIN && senderFrame.parent === null;
}
