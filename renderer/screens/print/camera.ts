import { onScopeDispose, shallowReactive } from 'vue';
import { refuse, unwrap } from '#core/failure';
import { bridge } from '../../api/client.ts';
import { useDraft } from '../../api/drafts.ts';

export interface Camera {
  stream: MediaStream | undefined;
  /** Known only once one of them has been started. */
  devices: MediaDeviceInfo[];
  deviceId: string | undefined;
  start(deviceId?: string): Promise<void>;
  stop(): void;
}

const TROUBLE: Record<string, string> = {
  NotFoundError: 'No camera was found. Plug one in, or choose a file.',
  NotAllowedError: 'Sitecode may not use the camera. Allow it in this computer’s privacy settings, or choose a file.',
};
const IN_USE = 'The camera did not start. Close any other program that is using it, and try again.';

/** The host allows the camera only for as long as the calling component has asked for it and lives. */
export function useCamera(): Camera {
  const lastUsed = useDraft<string | undefined>('camera', undefined);
  let turn = 0;
  const release = (stream: MediaStream | undefined): void => stream?.getTracks().forEach((track) => track.stop());

  const camera: Camera = shallowReactive({
    stream: undefined,
    devices: [],
    deviceId: undefined,
    async start(wanted?: string) {
      camera.stop();
      const mine = turn;
      if (bridge.allowCamera) unwrap(await bridge.allowCamera(true));
      const deviceId = wanted ? { exact: wanted } : lastUsed.value;
      const stream = await navigator.mediaDevices
        .getUserMedia({ video: { deviceId, width: { ideal: 1920 }, height: { ideal: 1080 } } })
        .catch((error: DOMException) => refuse(TROUBLE[error.name] ?? IN_USE));
      if (mine !== turn) return release(stream);
      const [track] = stream.getVideoTracks();
      track?.addEventListener('ended', () => camera.stream === stream && camera.stop());
      camera.stream = stream;
      camera.deviceId = lastUsed.value = track?.getSettings().deviceId;
      camera.devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'videoinput');
    },
    stop() {
      turn++;
      release(camera.stream);
      camera.stream = undefined;
    },
  });
  onScopeDispose(() => {
    camera.stop();
    void bridge.allowCamera?.(false);
  });
  return camera;
}
