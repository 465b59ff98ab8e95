import type { Bridge } from '#core/contract/bridge';
import type { AppEvent } from '#core/contract/contract';
import { decodeMessage, encodeMessage } from '#core/contract/socket-codec';
import type { Reply } from '#core/failure';
import type { NamedFile } from '#core/report';

const GONE: Reply = {
  failure: {
    code: 'storage',
    message: 'Sitecode has stopped. Start it again, and open the new address that it prints.',
  },
};
const KEEP_FILE_MS = 600_000;

function follow({ bytes }: NamedFile, type: string, attributes: Partial<HTMLAnchorElement>): Promise<Reply> {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
  Object.assign(document.createElement('a'), { href, ...attributes }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
  return Promise.resolve({ value: true });
}

/** Stands in for the preload's bridge when the app runs in a browser. */
export function socketBridge(): Bridge {
  const socket = Object.assign(new WebSocket(`ws://${location.host}${location.pathname}socket`), {
    binaryType: 'arraybuffer',
  });
  const settled = new Promise((resolve) => ['open', 'close'].forEach((name) => socket.addEventListener(name, resolve)));
  const waiting = new Map<string, (reply: Reply) => void>();
  const listeners: ((event: AppEvent) => void)[] = [];
  const announce = (event: AppEvent): void => listeners.forEach((listener) => listener(event));

  socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) => {
    const message = decodeMessage(new Uint8Array(data)) as { event: AppEvent } | { ticket: string; reply: Reply };
    if ('event' in message) return announce(message.event);
    waiting.get(message.ticket)?.(message.reply);
    waiting.delete(message.ticket);
  });
  socket.addEventListener('close', () => {
    waiting.forEach((settle) => settle(GONE));
    announce({ name: 'registry.changed', data: null });
  });

  return {
    async request(request) {
      await settled;
      if (socket.readyState !== WebSocket.OPEN) return GONE;
      socket.send(encodeMessage(request));
      return new Promise((resolve) => waiting.set(request.ticket, resolve));
    },
    subscribe: (listener) => void listeners.push(listener),
    save: (file) => follow(file, 'application/octet-stream', { download: file.name }),
    print: (pdf) => follow(pdf, 'application/pdf', { target: '_blank' }),
  };
}
