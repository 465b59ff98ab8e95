import { rememberedChoice } from '../api/remembered.ts';

export const sound = rememberedChoice('sound', 'on', ['on', 'off']);

const SOUNDS = {
  good: { type: 'sine', hertz: [1175] },
  warning: { type: 'triangle', hertz: [880, 622, 880] },
  bad: { type: 'square', hertz: [196, 196] },
} as const;

let context: AudioContext | undefined;

/** One high note for good, three that waver for good with a warning, and two low ones for anything else. */
export function playVerdict(good: boolean, hasWarning = false): void {
  if (sound.value === 'off') return;
  context ??= new AudioContext();
  const { type, hertz } = SOUNDS[good ? (hasWarning ? 'warning' : 'good') : 'bad'];
  for (const [index, frequency] of hertz.entries()) {
    const start = context.currentTime + 0.22 * index;
    const tone = new OscillatorNode(context, { frequency, type });
    const volume = new GainNode(context, { gain: 0.12 });
    volume.gain.setTargetAtTime(0, start + 0.1, 0.02);
    tone.connect(volume).connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.2);
  }
}
