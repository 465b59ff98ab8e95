import type { Command } from 'commander';
import type { Input } from '#core/contract/contract';
import type { Consent, WriteOutcome } from '#core/contract/desk';
import type { DeviceKind } from '#core/desk/devices';
import { NO_HANDS_FREE, paceText } from '#core/desk/hands-free';
import { Failure, refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { deviceOption, smallNumber, withPortOptions, type PortFlags } from '../arguments.ts';
import { keysPassphrase } from '../card-keys.ts';
import { writeOutput } from '../disk.ts';
import type { Session } from '../session.ts';
import { EXIT, inputLines, tell } from '../terminal.ts';
import { connect } from './connect.ts';

type Run = Input<'programming.step'>;
type EncoderFlags = PortFlags & { device: DeviceKind; allowPassword?: boolean; keepEm?: boolean };

const WAYS_ON: Partial<Record<Consent, string>> = {
  overwrite: 'Type o to overwrite it with the next number, or ro to retry the unconfirmed one on it.',
  password: 'Run again with --allow-password to go ahead.',
};

const WAYS_PAST_UNFINISHED = 'With another card down, Enter spoils that number, and n leaves it waiting.';

function withEncoderOptions(command: Command): Command {
  return withPortOptions(command)
    .addOption(deviceOption().makeOptionMandatory())
    .option('--allow-password', 'accept a way of writing that leaves a password on the card')
    .option('--keep-em', 'take an unregistered EM4100 ID for somebody’s card, not for a blank’s');
}

function reportCard(
  session: Session,
  { card, result, message, deviceFailed }: WriteOutcome,
  advice?: string | null,
): void {
  const text = advice ? `${message} ${advice}` : message;
  session.report({ event: 'card', card: card?.card ?? null, result, message: text }, `${result}: ${text}`);
  if (deviceFailed) throw new Failure('device', message);
}

async function isFinished(session: Session, batchId: number): Promise<boolean> {
  const { next, pending } = await session.call('programming.status', { batchId });
  return !next && !pending;
}

/** Enter spoils an unconfirmed number and writes the next, `r` retries that number, and `o` overwrites the card's data. */
async function programByKey(session: Session, run: Run, isSmart: boolean): Promise<void> {
  let [usePassword, offered] = [false, false];
  for await (const line of inputLines()) {
    const keys = line.trim().toLowerCase();
    // A slip of the finger must neither spoil a number nor write it to a second card.
    const pending = /^(r|ro|or)$/.test(keys) ? 'retry' : keys === '' || keys === 'o' ? 'spoil' : undefined;
    usePassword ||= offered && pending === 'retry';
    const outcome = await session.call('programming.write', {
      ...run,
      pending,
      overwrite: /^(o|ro|or)$/.test(keys),
      usePassword,
    });
    offered = outcome.needs === 'password' && run.allowPassword === true;
    const waysOn =
      isSmart && outcome.result === 'unconfirmed' ? WAYS_PAST_UNFINISHED : outcome.needs && WAYS_ON[outcome.needs];
    reportCard(session, outcome, offered ? 'Type r to retry that way.' : waysOn);
    if (await isFinished(session, run.batchId)) break;
  }
  process.stdin.destroy();
}

async function programHandsFree(session: Session, run: Run): Promise<void> {
  const finishedAt: number[] = [];
  for (;;) {
    const step = await session.call('programming.step', run);
    if ('waitingFor' in step) continue;
    if (step.resumes) {
      reportCard(session, step);
      continue;
    }
    if (step.result !== 'encoded') {
      process.exitCode = EXIT.found;
      return reportCard(
        session,
        step,
        'Hands-free programming has stopped. Run without --auto to decide about this card.',
      );
    }
    finishedAt.push(performance.now());
    const { states } = await session.call('batches.get', { id: run.batchId });
    const pace = paceText(finishedAt, states.allocated ?? 0);
    reportCard(session, step, pace && `${pace}.`);
    if (await isFinished(session, run.batchId)) return;
  }
}

export function addEncodeCommand(batch: Command, session: Session): void {
  withEncoderOptions(batch.command('encode'))
    .description('program a batch: each line of input says that a card is on the encoder')
    .argument('<id>', 'the batch', smallNumber)
    .option('--auto', 'hands-free: program each blank as it is laid down, and stop at anything else')
    .action(async (batchId: number, { allowPassword, keepEm, auto, ...flags }: EncoderFlags & { auto?: boolean }) => {
      // Refuses an unknown batch before the port is opened.
      await session.call('batches.get', { id: batchId });
      await connect(session, flags);
      const { keys } = await session.change('programming.status', { batchId });
      if (keys?.need === 'unlocking')
        await session.call('keys.unlock', { siteId: keys.siteId, passphrase: await keysPassphrase() });
      const { problem, next, pending, unfinished, blindSpot, handsFree } = await session.call('programming.status', {
        batchId,
      });
      if (problem) refuse(problem);
      if (auto && !handsFree) refuse(NO_HANDS_FREE);
      session.warn(blindSpot ? [blindSpot] : []);
      if (pending && !unfinished) {
        const choices = auto
          ? 'first, or run without --auto to retry or spoil it'
          : 'and type r, or press Enter to spoil it';
        tell(`${labelOf(pending)} is unconfirmed. Lay down its card ${choices}.`);
      }
      for (const card of unfinished ?? []) {
        const otherwise =
          card.id === pending?.id && !auto
            ? WAYS_PAST_UNFINISHED
            : `If it is lost, run “sitecode card mark ${labelOf(card)} spoiled”.`;
        tell(`${labelOf(card)} is unfinished. Lay down its card to finish it. ${otherwise}`);
      }
      session.report({ event: 'ready' }, auto ? 'Lay down a card.' : 'Lay down a card and press Enter.');
      if (!next && !pending) return tell('No number of this batch is left to write.');
      const run: Run = { batchId, allowPassword, factoryIds: keepEm ? 'keep' : 'blank' };
      await (auto ? programHandsFree(session, run) : programByKey(session, run, unfinished !== undefined));
    });
}

export function addTestEncoderCommand(program: Command, session: Session): void {
  withEncoderOptions(program.command('test-encoder'))
    .description('write a marker that opens no door to one blank, read it back, and give a verdict')
    .option('--out <file>', 'save the report, with the samples that support needs')
    .action(async ({ allowPassword, keepEm, out, ...flags }: EncoderFlags & { out?: string }) => {
      await connect(session, flags);
      const { blindSpot } = await session.call('devices.status', {});
      session.warn(blindSpot ? [blindSpot] : []);
      const { verdict, message, needs, steps, summary, report } = await session.call('programming.testEncoder', {
        allowPassword,
        factoryIds: keepEm ? 'keep' : 'blank',
      });
      session.report({ verdict, message, steps }, summary);
      if (out) await writeOutput(out, async (sink) => sink(Buffer.from(report)));
      else if (verdict !== 'works' && !needs) tell('To save the report, run again with --out FILE.');
      if (needs) tell(WAYS_ON[needs] ?? message);
      if (verdict !== 'works') process.exitCode = verdict === 'fails' ? EXIT.found : EXIT.refused;
    });
}
