import type { Command } from 'commander';
import { DEVICE_KINDS } from '#core/desk/devices';
import type { Scan } from '#core/desk/verdict';
import { Failure, refuse } from '#core/failure';
import { formatNamed } from '#core/formats/catalogue';
import { evidentNotation } from '#core/notations/evident';
import type { NotationId } from '#core/notations/notation';
import { cardLabel } from '#core/notations/reading';
import { numbersIn, rangeText } from '#core/ranges';
import { quoted } from '#core/text';
import {
  batchOption,
  deviceOption,
  notationOption,
  siteOption,
  smallNumber,
  withPortOptions,
  type PortFlags,
} from '../arguments.ts';
import { unlockForReading } from '../card-keys.ts';
import type { Session } from '../session.ts';
import { EXIT, tell, untilInterrupted, valuesFrom } from '../terminal.ts';
import { connect } from './connect.ts';

function reportScan(session: Session, scan: Scan): void {
  const { verdict, partial, card, matches, reading, explanation, warnings, input } = scan;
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
    warnings,
    serial: scan.serial,
    genuine: scan.genuine,
  };
  const label = number === undefined ? input : cardLabel(facility, number);
  session.report(line, `${verdict.padEnd(12)}${label.padEnd(14)} ${explanation}`);
  if (session.flags.json && (scan.genuine === false || (verdict === 'unreadable' && !scan.typed))) tell(explanation);
  session.warn(warnings.map((warning) => `${label}: ${warning}`));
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

export function addVerifyCommand(program: Command, session: Session): void {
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
        const notationOf = (text: string): NotationId =>
          notation ??
          evidentNotation(text) ??
          refuse(`Say which notation ${quoted(text)} is in with --notation: digits alone do not tell.`);
        // A check is a change, so it must not begin and then be refused halfway.
        values.forEach(notationOf);
        if (!device && !notation && values.length === 0 && batch !== undefined)
          refuse('Say which notation the values are in with --notation: digits alone do not tell.');
        if (format) formatNamed(await session.call('formats.list', {}), format);
        const siteId = await session.siteId(site);
        if (device) await connect(session, { ...flags, device });
        if (device && DEVICE_KINDS[device].writes === '13.56 MHz') await unlockForReading(session);
        const check = batch === undefined ? undefined : await session.change('checks.start', { batchId: batch });
        const scope = { siteId, format, checkId: check?.id };

        if (device) {
          await session.call('verify.listen', { ...scope, limit: count });
          const finished = scansFromDevice(session, count);
          session.report({ event: 'ready' }, 'Present a card.');
          await finished;
          await session.call('verify.stop', {});
        } else
          for await (const text of valuesFrom(values))
            reportScan(
              session,
              await session.call('verify.scan', { text, notation: notationOf(text), typed: true, ...scope }),
            );

        if (!check) return;
        const { expected, seen, missing } = await session.call('checks.finish', { id: check.id });
        session.report(
          { event: 'summary', expected, seen, missing: [...numbersIn(missing)] },
          `Seen ${seen} of ${expected}. Missing: ${missing.map(rangeText).join(', ') || 'none'}.`,
        );
        if (missing.length > 0) process.exitCode = EXIT.found;
      },
    );
}
