import { platform, release } from 'node:os';
import { present } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { EncoderTest } from '#core/contract/desk';
import { DEVICE_KINDS, type DeviceState } from '#core/desk/devices';
import { Failure, refuse } from '#core/failure';
import { hex } from '#core/formats/frame';
import { isMarker, RETIRED_MARKER, TEST_MARKERS } from '#core/technologies/markers';
import { strengthOf, type Seen } from '#core/technologies/samples/look';
import { STANDARD_FORMAT } from '#core/technologies/standard-frame';
import { localTime } from '#core/text';
import { cardsByFrame } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { Device } from '#main/drivers/device';
import type { DeskHandlers } from './context.ts';
import { factoryIdQuestion, identifyCard, type Found } from './first-look.ts';
import { lookBeforeWriting, shows, writableConfiguration, type Glance } from './looking.ts';
import { READS_ONLY, SETS_PASSWORD, wayToWrite, writeAndReadBack } from './writing.ts';

type Ending = Pick<EncoderTest, 'verdict' | 'message' | 'needs'>;

/** A dozen bits or more at any rate: enough to see the shape of the signal. */
const TRACE = { from: 2000, to: 2800 };
const NO_NUMBER_SPENT = 'No number was spent.';
const SEND_REPORT = 'If it happens with another blank too, save the report and send it to us.';

const SEEN_TEXT: Record<Seen['kind'], string> = {
  nothing: 'No card',
  blank: 'A blank',
  card: 'A card that can be read',
  several: 'Several cards',
  data: 'Data that cannot be read',
};

/** What a test has found so far. Nothing that goes in here names a card's number. */
class Findings {
  readonly steps: EncoderTest['steps'] = [];
  readonly traces: EncoderTest['traces'] = [];
  /** Whole captures, for the report: only those known to hold no number. */
  readonly captures: string[] = [];
  #since = performance.now();

  step(name: string, passed: boolean, detail: string): void {
    const now = performance.now();
    this.steps.push({ name, passed, detail, ms: Math.round(now - this.#since) });
    this.#since = now;
  }

  glance(name: string, passed: boolean, { seen, samples }: Glance): void {
    const marker = seen.kind === 'card' && isMarker(seen.signal);
    if (!samples)
      return this.step(
        name,
        passed,
        marker ? 'A marker' : seen.kind === 'blank' ? 'No card that it can read' : SEEN_TEXT[seen.kind],
      );
    this.step(
      name,
      passed,
      `${marker ? 'A marker' : SEEN_TEXT[seen.kind]}, at strength ${Math.round(strengthOf(samples))}`,
    );
    this.traces.push({ title: name, samples: [...samples.subarray(TRACE.from, TRACE.to)] });
    // Even a signal too faint to be taken for a card could be somebody's number.
    if (marker || seen.kind === 'blank')
      this.captures.push(`${name}, samples in base64:\n${Buffer.from(samples).toString('base64')}`);
  }
}

/** Why this card is not written in a test, or null if it may be. A test overwrites nothing. */
function reasonToStop(
  found: Found,
  { seen }: Glance,
  { factoryIds }: CheckedInput<'programming.testEncoder'>,
): Ending | null {
  if (found.kind === 'blank' || (found.kind === 'factory-id' && factoryIds === 'blank')) return null;
  if (found.kind === 'factory-id' && factoryIds === 'ask')
    return { verdict: 'not-run', needs: 'factory-id', message: factoryIdQuestion(found.name) };
  const message =
    seen.kind === 'nothing'
      ? 'The encoder heard no card. Lay one blank flat on it and test again. If one is lying there, save the report and send it to us.'
      : 'This is not one blank card, so nothing was written. Lay down a new blank and test again. If it is one, save the report and send it to us.';
  return { verdict: 'not-run', message };
}

async function runTest(
  request: CheckedInput<'programming.testEncoder'>,
  device: Device,
  db: Db,
  findings: Findings,
): Promise<Ending> {
  const encoder = device.encoder ?? refuse(READS_ONLY);
  const way = wayToWrite(encoder);
  const problem = encoder.problem({ signal: RETIRED_MARKER, format: STANDARD_FORMAT }, way);
  if (problem) return { verdict: 'not-run', message: problem };
  if ((await cardsByFrame(db, [RETIRED_MARKER.frame])).some((card) => !card.destroyed))
    refuse(
      'A reader would take the test’s marker for facility 0, card 0, and this registry has that card. Test the encoder from the demo instead.',
    );

  const before = await lookBeforeWriting(device, STANDARD_FORMAT);
  const stop = reasonToStop(await identifyCard(db, before.seen), before, request);
  findings.glance('Before writing', !stop, before);
  if (stop) return stop;
  if (way === 'locking' && !request.allowPassword)
    return { verdict: 'not-run', needs: 'password', message: SETS_PASSWORD };

  if (device.receiver) {
    const configuration = await writableConfiguration(device.receiver);
    findings.step(
      'Asking the chip',
      configuration !== null,
      configuration === null ? 'No answer' : `A T5577, set to ${hex(configuration, 8)}`,
    );
    if (configuration === null)
      return {
        verdict: 'fails',
        message: `The card did not answer as a T5577 that can be written, so it was not touched. ${SEND_REPORT}`,
      };
  }

  const signal = present(TEST_MARKERS.find((marker) => !shows(before, marker)));
  const after = await writeAndReadBack(device, encoder, { signal, format: STANDARD_FORMAT }, way);
  findings.glance('After writing', shows(after, signal), after);
  return shows(after, signal)
    ? {
        verdict: 'works',
        message: `This encoder wrote a marker and read it back. ${NO_NUMBER_SPENT} The card opens no door, and still counts as a blank.`,
      }
    : {
        verdict: 'fails',
        message: `The marker did not read back, so do not program a batch with this encoder yet. ${NO_NUMBER_SPENT} ${SEND_REPORT}`,
      };
}

function summaryOf(
  { verdict, message }: Ending,
  { steps }: Findings,
  { settings, firmware, simulated }: DeviceState,
): string {
  return [
    `Sitecode encoder test, ${localTime(new Date())}`,
    `Device: ${settings ? DEVICE_KINDS[settings.kind].name : 'none'}${simulated ? ' (simulated)' : ''}, firmware ${firmware}`,
    `Computer: ${platform()} ${release()}`,
    `Verdict: ${verdict}. ${message}`,
    ...steps.map(({ name, passed, detail, ms }) => `${passed ? 'Passed' : 'FAILED'}: ${name}. ${detail} (${ms} ms)`),
  ].join('\n');
}

export const encoderTestHandlers: DeskHandlers<'programming.testEncoder'> = {
  'programming.testEncoder': (request, { station, db }) =>
    station.use(async (device) => {
      const [findings, status] = [new Findings(), station.encoder() ?? station.status];
      const ending = await runTest(request, device, db, findings).catch((error: unknown): Ending => {
        if (!(error instanceof Failure) || error.code !== 'device') throw error;
        return { verdict: 'fails', message: error.message };
      });
      const { steps, traces, captures } = findings;
      const summary = summaryOf(ending, findings, status);
      return { ...ending, steps, traces, summary, report: [summary, ...captures, ''].join('\n') };
    }),
};
