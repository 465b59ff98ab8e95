import type { Command } from 'commander';
import type { WriteOutcome } from '#core/contract/desk';
import { DEVICE_IDS, type DeviceKind } from '#core/desk/devices';
import { Failure, messageOf, refuse } from '#core/failure';
import { formatNamed } from '#core/formats/catalogue';
import { cardLabel, labelOf } from '#core/notations/reading';
import { numbersIn, rangeText } from '#core/ranges';
import type { Scan } from '#core/desk/verdict';
import { playDevice } from '#main/service/desk/simulation';
import {
  batchOption,
  deviceOption,
  formatOption,
  notationOption,
  oneOf,
  siteOption,
  smallNumber,
  withPortOptions,
  type PortFlags,
} from '../arguments.ts';
import type { Session } from '../session.ts';
import { EXIT, inputLines, tell, untilInterrupted, valuesFrom } from '../terminal.ts';

const NO_PORT = 'Give the device’s serial port with --port.';

async function connect(
  session: Session,
  { device, port, ...flags }: PortFlags & { device: DeviceKind },
): Promise<void> {
  const settings = { ...flags, kind: device, port: port ?? refuse(NO_PORT) };
  const { advice } = await session.call('devices.connect', {
    settings,
    key: process.env.SITECODE_OSDP_KEY || undefined,
    remember: false,
  });
  session.warn(advice ? [advice] : []);
}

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

function reportScan(session: Session, { verdict, partial, card, matches, reading, explanation, input }: Scan): void {
  const named = card ?? (verdict === 'duplicate' ? matches[0] : undefined);
  const [format, facility, number] = [
    named?.format ?? reading?.format,
    named ? named.facility : reading?.fields.facility,
    named?.card ?? reading?.fields.card,
  ];
  const line = {
    event: 'scan',
    verdict,
    partial,
    format: format ?? null,
    facility: facility ?? null,
    card: number ?? null,
    site: card?.site ?? null,
    state: card?.state ?? null,
    holder: card?.holder ?? null,
  };
  session.report(
    line,
    `${verdict.padEnd(12)}${(number === undefined ? input : cardLabel(facility, number)).padEnd(14)} ${explanation}`,
  );
  if (verdict !== 'ok') process.exitCode = EXIT.found;
}

function scansFromDevice(session: Session, count = Infinity): Promise<void> {
  const scanned = new Promise<void>((resolve, reject) => {
    let scans = 0;
    session.service.subscribe(({ name, data }) => {
      if (name === 'verify.failed') reject(new Failure(data.code, data.message));
      if (name !== 'verify.scanned') return;
      reportScan(session, data);
      if (++scans >= count) resolve();
    });
  });
  return Promise.race([scanned, untilInterrupted()]);
}

export function addDeviceCommands(program: Command, session: Session): void {
  withPortOptions(program.command('verify [values...]'))
    .description('give a verdict on each card, from the arguments, standard input or a reader')
    .addOption(siteOption())
    .addOption(batchOption())
    .option('--format <format>', 'try only this format')
    .addOption(notationOption())
    .addOption(deviceOption())
    .option('--count <n>', 'stop after this many scans', smallNumber)
    .action(
      async (
        values: string[],
        {
          site,
          batch,
          format,
          count,
          device,
          ...flags
        }: PortFlags & { site?: string; batch?: number; format?: string; count?: number },
      ) => {
        const { notation } = flags;
        if (!device && (flags.port || count !== undefined))
          refuse('--port and --count are for a reader. Name it with --device.');
        if (!device && !notation)
          refuse('Say which notation the values are in with --notation: digits alone do not tell.');
        if (format) formatNamed(await session.call('formats.list', {}), format);
        const siteId = await session.siteId(site);
        if (device) await connect(session, { ...flags, device });
        const check = batch === undefined ? undefined : await session.change('checks.start', { batchId: batch });
        const scope = { siteId, format, checkId: check?.id };

        if (device) {
          await session.call('verify.listen', { ...scope, limit: count });
          const finished = scansFromDevice(session, count);
          session.report({ event: 'ready' }, 'Present a card.');
          await finished;
          await session.call('verify.stop', {});
        } else if (notation)
          for await (const text of valuesFrom(values))
            reportScan(session, await session.call('verify.scan', { text, notation, ...scope }));

        if (!check) return;
        const { expected, seen, missing } = await session.call('checks.finish', { id: check.id });
        session.report(
          { event: 'summary', expected, seen, missing: [...numbersIn(missing)] },
          `Seen ${seen} of ${expected}. Missing: ${missing.map(rangeText).join(', ') || 'none'}.`,
        );
        if (missing.length > 0) process.exitCode = EXIT.found;
      },
    );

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
