import type { Command } from 'commander';
import { refuse } from '#core/failure';
import { formatNamed } from '#core/formats/catalogue';
import { serialRuleText, type SerialRule } from '#core/smart-cards/serials';
import { listed } from '#core/text';
import { oneOf, siteOption, smallNumber } from '../arguments.ts';
import type { Session } from '../session.ts';
import { EXIT, valuesFrom } from '../terminal.ts';

export function addSerialCommands(program: Command, session: Session): void {
  const serial = program.command('serial').description('for doors that read serial numbers');
  const forSite = (name: string): Command => serial.command(name).addOption(siteOption().makeOptionMandatory());

  async function inWords(rules: readonly SerialRule[]): Promise<string[]> {
    const formats = await session.call('formats.list', {});
    return rules.map((rule) => serialRuleText(rule, formatNamed(formats, rule.format)));
  }

  async function setRule(site: string, rule: SerialRule | null): Promise<void> {
    const { conflicts, warnings } = await session.change('serials.setRule', {
      siteId: (await session.site(site)).id,
      rule,
    });
    session.report(
      rule,
      rule ? `Its doors read ${listed(await inWords([rule]))}.` : 'Its doors do not read serial numbers.',
    );
    session.warn([...warnings, ...conflicts.map(({ explanation }) => explanation)]);
  }

  forSite('rule')
    .description('say how the site’s door readers cut and order a serial number')
    .option('--format <format>', 'the frame that they send it in')
    .option(
      '--from <end>',
      'first, last, or tagged for the first bytes after the tag 88',
      oneOf(['first', 'last', 'tagged']),
      'first',
    )
    .option('--skip <n>', 'bytes passed over at that end', smallNumber, 0)
    .option('--reversed', 'they send the last byte first', false)
    .option('--none', 'they do not read serial numbers')
    .action(
      ({
        site,
        none,
        format,
        ...rule
      }: Omit<SerialRule, 'format'> & { site: string; format?: string; none?: boolean }) =>
        setRule(
          site,
          none ? null : { ...rule, format: format ?? refuse('Give the format that the doors send, or --none.') },
        ),
    );

  forSite('learn <serial> <shown>')
    .description('learn that from one card’s serial number, and the number that the access system shows for it')
    .option('--format <format>', 'the frame, if several fit')
    .action(async (digits: string, shown: string, { site, format }: { site: string; format?: string }) => {
      const wanted = format && formatNamed(await session.call('formats.list', {}), format).id;
      const all = await session.call('serials.learn', { serial: digits, shown });
      const [rule, ...others] = all.filter((found) => found.format === (wanted ?? found.format));
      if (!rule || others.length > 0)
        refuse(
          `That fits ${(await inWords(all)).join('; or ')}. Choose one with --format or with “sitecode serial rule”.`,
        );
      await setRule(site, rule);
    });

  forSite('enrol [serials...]')
    .description('record cards by their serial numbers in hex, from the arguments or standard input')
    .action(async (given: string[], { site }: { site: string }) => {
      const serials: string[] = [];
      for await (const value of valuesFrom(given)) serials.push(value);
      const { cards, conflicts } = await session.change('serials.enrol', {
        siteId: (await session.site(site)).id,
        serials,
      });
      session.list(
        cards.map(({ serial, how, card: { format, facility, card } }) => ({ serial, how, format, facility, card })),
      );
      session.warn(conflicts.map(({ explanation }) => explanation));
      if (conflicts.length > 0) process.exitCode = EXIT.found;
    });
}
