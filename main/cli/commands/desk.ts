import type { Command } from 'commander';
import type { WriteOutcome } from '#core/contract/desk';
import { DEVICE_IDS, type DeviceKind } from '#core/desk/devices';
import { Failure, messageOf, refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { playDevice } from '#main/service/desk/simulation';
import {
  deviceOption,
  formatOption,
  notationOption,
  oneOf,
  smallNumber,
  withPortOptions,
  type PortFlags,
} from '../arguments.ts';
import type { Session } from '../session.ts';
import { inputLines, tell, untilInterrupted } from '../terminal.ts';
import { connect, NO_PORT } from './connect.ts';
import { addVerifyCommand } from './verify.ts';

const WAYS_ON: Record<NonNullable<WriteOutcome['needs']>, string> = {
  overwrite: 'Type o to overwrite it with the next number, or ro to retry the unconfirmed one on it.',
  password: 'Run again with --allow-password to go ahead.',
};

export function addEncodeCommand(batch: Command, session: Session): void {
  withPortOptions(batch.command('encode'))
    .description('program a batch: each line of input says that a card is on the encoder')
    .argument('<id>', 'the batch', smallNumber)
    .addOption(deviceOption().makeOptionMandatory())
    .option('--allow-password', 'accept firmware that leaves a password on the card')
    .action(
      async (
        batchId: number,
        { allowPassword, ...flags }: PortFlags & { device: DeviceKind; allowPassword?: boolean },
      ) => {
        await session.call('batches.get', { id: batchId });
        await connect(session, flags);
        let status = await session.change('programming.status', { batchId });
        if (status.problem) refuse(status.problem);
        if (status.pending)
          tell(`${labelOf(status.pending)} is unconfirmed. Lay down its card and type r, or press Enter to spoil it.`);
        session.report({ event: 'ready' }, 'Lay down a card and press Enter.');
        if (!status.next && !status.pending) return tell('No number of this batch is left to write.');

        for await (const line of inputLines()) {
          const keys = line.trim().toLowerCase();
          // A slip of the finger must neither spoil a number nor write it to a second card.
          const pending = /^(r|ro|or)$/.test(keys) ? 'retry' : keys === '' || keys === 'o' ? 'spoil' : undefined;
          const outcome = await session.call('programming.write', {
            batchId,
            pending,
            overwrite: /^(o|ro|or)$/.test(keys),
            allowPassword,
          });
          const message = outcome.needs ? `${outcome.message} ${WAYS_ON[outcome.needs]}` : outcome.message;
          session.report(
            { event: 'card', card: outcome.card?.card ?? null, result: outcome.result, message },
            `${outcome.result}: ${message}`,
          );
          if (outcome.deviceFailed) throw new Failure('device', outcome.message);
          status = await session.call('programming.status', { batchId });
          if (!status.next && !status.pending) break;
        }
        process.stdin.destroy();
      },
    );
}

export function addDeskCommands(program: Command, session: Session): void {
  addVerifyCommand(program, session);

  withPortOptions(program.command('simulate'))
    .description('play a device on a serial port; type blank, none, FACILITY:CARD or “em ID” to change its card')
    .argument('<device>', DEVICE_IDS.join(', '), oneOf(DEVICE_IDS))
    .addOption(formatOption())
    .addOption(notationOption())
    .action(async (kind: DeviceKind, { port, format, ...flags }: PortFlags & { format: string }) => {
      const simulation = await playDevice(
        { ...flags, kind, port: port ?? refuse(NO_PORT) },
        format,
        process.env.SITECODE_OSDP_KEY,
      );
      session.report({ event: 'ready' }, `Playing ${kind} on ${port}.`);
      void (async (): Promise<void> => {
        for await (const line of inputLines())
          await simulation.lay(line).catch((error: unknown) => tell(messageOf(error)));
      })();
      await Promise.race([simulation.unplugged, untilInterrupted()]);
      await simulation.close();
      process.stdin.destroy();
    });
}
