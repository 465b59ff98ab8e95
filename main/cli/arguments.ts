import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEVICE_IDS, type DeviceKind, type DeviceSettings } from '#core/desk/devices';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { FIELD_NAMES, type FieldName, type Fields } from '#core/formats/format';
import { NOTATION_IDS, type NotationId } from '#core/notations/notation';
import { parseRange, type Range } from '#core/ranges';
import { TECHNOLOGIES } from '#core/technologies/signal';

export function invalid(message: string): never {
  throw new InvalidArgumentError(message);
}

export const wholeNumber = (text: string): bigint =>
  /^\d{1,60}$/.test(text.trim()) ? BigInt(text) : invalid('Give a whole number in decimal digits.');

/** For counts and ids, never for card numbers. */
export const smallNumber = (text: string): number =>
  /^\d{1,15}$/.test(text.trim()) ? Number(text) : invalid('Give a whole number in decimal digits.');

export const numberRange = (text: string): Range => parseRange(text) ?? invalid('Give a range such as 1000-1999.');

export function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) =>
    choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ??
    invalid(`Choose from ${choices.join(', ')}.`);
}

export function assignment(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  return name && value ? [name, value] : invalid('Write it as NAME=VALUE.');
}

/** A column's number, or else its heading. */
export const columnNamed = (text: string): string | number => (/^\d+$/.test(text) ? smallNumber(text) : text);

export function fieldOption(): Option {
  return new Option('--field <name=n>', 'another field, such as issue=2').argParser(
    (text, fields: Fields | undefined): Fields => {
      const [name, value] = assignment(text);
      return { ...fields, [oneOf<FieldName>(FIELD_NAMES)(name)]: wholeNumber(value) };
    },
  );
}

export const formatOption = (): Option =>
  new Option('--format <format>', 'a format id or alias').default(DEFAULT_FORMAT);
export const facilityOption = (): Option => new Option('--facility <n>', 'the facility code').argParser(wholeNumber);
export const siteOption = (): Option => new Option('--site <name>', 'the site');
export const batchOption = (): Option => new Option('--batch <id>', 'the batch').argParser(smallNumber);
export const notationOption = (): Option =>
  new Option('--notation <notation>', NOTATION_IDS.join(', ')).argParser(oneOf(NOTATION_IDS));
export const technologyOption = (): Option =>
  new Option('--technology <name>', TECHNOLOGIES.join(', ')).argParser(oneOf(TECHNOLOGIES));
export const deviceOption = (): Option =>
  new Option('--device <device>', DEVICE_IDS.join(', ')).argParser(oneOf(DEVICE_IDS));

export interface PortFlags extends Omit<DeviceSettings, 'kind' | 'port'> {
  device?: DeviceKind;
  port?: string;
  notation?: NotationId;
}

export function withPortOptions(command: Command): Command {
  return command
    .option('--port <path>', 'the serial port, or a PC/SC reader’s name')
    .option('--baud <n>', 'its speed, if not the device’s usual one', smallNumber)
    .option('--address <n>', 'an OSDP reader’s address', smallNumber)
    .option(
      '--secure <key>',
      'OSDP secure channel: default-key, or site-key from SITECODE_OSDP_KEY',
      oneOf(['default-key', 'site-key']),
    )
    .option('--binary', 'a TWN4 that speaks the binary protocol')
    .addOption(new Option('--listen-ms <n>', 'no longer needed').argParser(smallNumber).hideHelp());
}
