import { rememberedChoice } from '../api/remembered.ts';

export const sound = rememberedChoice('sound', 'on', ['on', 'off']);

let context: AudioContext | undefined;

/** One high note for good, and two low ones for anything else. */
export function playVerdict(good: boolean): void {
  if (sound.value === 'off') return;
  context ??= new AudioContext();
  for (const offset of good ? [0] : [0, 0.22]) {
    const start = context.currentTime + offset;
    const tone = new OscillatorNode(context, { frequency: good ? 1175 : 196, type: good ? 'sine' : 'square' });
    const volume = new GainNode(context, { gain: 0.12 });
    volume.gain.setTargetAtTime(0, start + 0.1, 0.02);
    tone.connect(volume).connect(context.destination);
    tone.start(start);
    tone.stop(start + 0.2);
  }
}
