import { app, protocol, session, type IpcMainInvokeEvent } from 'electron';
import { pageFile } from '#main/app-files';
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
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** The app is denied every permission: its copy buttons need none. The PDF viewer may save where the user picks. */
export function lockDownSession(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(
    (_contents, permission, origin) => permission === 'fileSystem' && origin.startsWith(PDF_VIEWER),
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
