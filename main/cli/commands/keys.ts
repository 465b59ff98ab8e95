import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { KeySetView } from '#core/contract/smart-cards';
import { Failure, refuse } from '#core/failure';
import type { NamedFile } from '#core/report';
import { DOOR_READER_CAVEAT } from '#core/smart-cards/door-readers';
import { KEY_IDS, LARGEST_KEY_FILE, type KeyName } from '#core/smart-cards/keys';
import { DIVERSIFICATION_IDS, layoutFacts, type CardLayout } from '#core/smart-cards/layout';
import { savedText } from '#core/text';
import { oneOf, siteOption, smallNumber } from '../arguments.ts';
import { keysPassphrase, newKeysPassphrase } from '../card-keys.ts';
import { readInput, writeOutput } from '../disk.ts';
import { newPassphrase } from '../secrets.ts';
import type { Session } from '../session.ts';
import { tell } from '../terminal.ts';

type SetFlags = { site: string; keyVersion?: number };
type LayoutFlags = Partial<Omit<CardLayout, 'parity' | 'reversed' | 'leavesCardKey'>> &
  Partial<Record<'parity' | 'reversed' | 'leaveCardKey', 'yes' | 'no'>>;

function withLayoutOptions(command: Command): Command {
  const yesOrNo = oneOf(['yes', 'no']);
  return command
    .option('--aid <hex>', 'the application id, high byte first')
    .option('--file <n>', 'the file’s number', smallNumber)
    .option('--file-size <n>', 'its size in bytes', smallNumber)
    .option('--read-key-number <n>', 'the read key’s number', smallNumber)
    .option('--diversification <way>', DIVERSIFICATION_IDS.join(', '), oneOf(DIVERSIFICATION_IDS))
    .option('--system-identifier <hex>', 'what the diversification input ends with')
    .option('--offset <n>', 'the byte at which the frame starts', smallNumber)
    .option('--align <side>', 'left or right', oneOf(['left', 'right']))
    .option('--parity <yes|no>', 'store the parity bits', yesOrNo)
    .option('--reversed <yes|no>', 'store the last byte first', yesOrNo)
    .option('--leave-card-key <yes|no>', 'leave the card master key alone, on shared cards', yesOrNo);
}

/** Only what was given. */
function layoutFrom({ parity, reversed, leaveCardKey, ...rest }: LayoutFlags): Partial<CardLayout> {
  const answers = Object.entries({ parity, reversed, leavesCardKey: leaveCardKey }).filter(([, answer]) => answer);
  return { ...rest, ...Object.fromEntries(answers.map(([name, answer]) => [name, answer === 'yes'])) };
}

/** No line is quoted back, since it may hold a key. */
function keysIn(path: string): Partial<Record<KeyName, string>> {
  const text = savedText(readInput(path, LARGEST_KEY_FILE).bytes);
  const keys: Partial<Record<KeyName, string>> = {};
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (!line.trim()) continue;
    const [, label = '', digits = ''] = /^([^=:]*)[=:](.*)$/.exec(line) ?? [];
    const name = KEY_IDS.find((id) => id.toLowerCase() === label.toLowerCase().replace(/[^a-z]|key/g, ''));
    if (!name || name in keys)
      refuse(
        `Line ${index + 1} of ${path} is not read=, card-master= or application-master= and a key, or repeats one.`,
      );
    keys[name] = digits;
  }
  return Object.keys(keys).length > 0
    ? keys
    : refuse(`${path} holds no key. Give it a line such as read= and 32 hex digits.`);
}

/** The file in the way could be the only backup of other keys. */
function assertNewFile(path: string): void {
  if (existsSync(path)) refuse(`${path} exists, and a file of keys never replaces another. Choose a new name.`);
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch {
    throw new Failure(
      'storage',
      `${path} cannot be written. Check that its folder exists, and that you may write there.`,
    );
  }
}

const saveNew = (path: string, { bytes }: NamedFile): Promise<void> => writeOutput(path, async (sink) => sink(bytes));

const described = ({ version, layout, checks, backedUpAt }: KeySetView): object => ({
  ...layout,
  version,
  checks,
  backedUpAt,
});

const factLines = (facts: [string, string][]): string =>
  facts.map(([label, value]) => `${label.padEnd(17)}${value}`).join('\n');

export function addKeyCommands(program: Command, session: Session): void {
  const keys = program.command('keys').description('a site’s DESFire keys and layout');
  const forSite = (name: string): Command => keys.command(name).addOption(siteOption().makeOptionMandatory());
  const forSet = (name: string): Command => forSite(name).option('--key-version <n>', 'if not the newest', smallNumber);

  async function keySet({ site, keyVersion }: SetFlags): Promise<KeySetView & { siteId: number }> {
    const { id, name } = await session.site(site);
    const sets = await session.call('keys.list', { siteId: id });
    const set = sets.find(({ version }) => version === (keyVersion ?? version));
    return set ? { ...set, siteId: id } : refuse(`${name} has no such card keys. “sitecode keys create” makes them.`);
  }

  async function backUp(siteId: number, uid: string, path: string, passphrase: string): Promise<void> {
    await saveNew(path, await session.change('keys.backUp', { keySet: uid }));
    const set = await session.change('keys.import', { siteId, file: readInput(path, LARGEST_KEY_FILE), passphrase });
    const done = `The keys are backed up in ${path}, which has been read back. Keep it, and its passphrase, away from this computer.`;
    session.report(described(set), `${factLines(layoutFacts(set.layout))}\n${done}`);
  }

  withLayoutOptions(forSite('create'))
    .description('make the site’s keys and layout, back them up, and read the backup back')
    .requiredOption('--backup <file>', 'a new file for the backup')
    .option('--import <file>', 'keys that you already have, one a line: read=, card-master= or application-master=')
    .option('--new-version', 'give the next cards other keys than the site has')
    .action(
      async ({
        site,
        backup,
        import: from,
        newVersion,
        ...flags
      }: LayoutFlags & { site: string; backup: string; import?: string; newVersion?: boolean }) => {
        const { id: siteId } = await session.site(site);
        assertNewFile(backup);
        const [given, passphrase] = [from ? keysIn(from) : {}, await newKeysPassphrase()];
        const { uid } = await session.change('keys.create', {
          siteId,
          passphrase,
          newVersion,
          layout: layoutFrom(flags),
          ...given,
        });
        await backUp(siteId, uid, backup, passphrase).catch((error: unknown) => {
          tell('The keys are made, but not backed up. Run “sitecode keys backup”.');
          throw error;
        });
        session.warn([DOOR_READER_CAVEAT]);
      },
    );

  withLayoutOptions(forSite('layout'))
    .description('change the layout, while no card has it, and back it up again')
    .requiredOption('--backup <file>', 'a new file for the backup')
    .action(async ({ site, backup, ...flags }: LayoutFlags & { site: string; backup: string }) => {
      const [{ siteId, uid, layout }, passphrase] = [await keySet({ site }), await keysPassphrase()];
      assertNewFile(backup);
      await session.call('keys.unlock', { passphrase, siteId });
      await session.change('keys.setLayout', { keySet: uid, layout: { ...layout, ...layoutFrom(flags) } });
      await backUp(siteId, uid, backup, passphrase);
    });

  forSet('backup <file>')
    .description('save another backup, and read it back')
    .action(async (path: string, flags: SetFlags) => {
      const [{ siteId, uid }, passphrase] = [await keySet(flags), await keysPassphrase()];
      assertNewFile(path);
      await session.call('keys.unlock', { passphrase });
      await backUp(siteId, uid, path, passphrase);
    });

  forSite('import <file>')
    .description('bring a backup, or a checking station’s file, to this desk')
    .action(async (path: string, { site }: SetFlags) => {
      const [{ id: siteId }, file] = [await session.site(site), readInput(path, LARGEST_KEY_FILE)];
      const set = await session.change('keys.import', { siteId, file, passphrase: await keysPassphrase() });
      session.report(
        described(set),
        `This desk can now ${set.access === 'issues' ? 'issue and ' : ''}check cards of key version ${set.version}.`,
      );
    });

  forSet('show')
    .description('show the read key and the layout, which is logged')
    .action(async (flags: SetFlags) => {
      const set = await keySet(flags);
      const { readKey } = await session.change('keys.show', { keySet: set.uid, passphrase: await keysPassphrase() });
      session.report(
        { ...described(set), readKey },
        factLines([...layoutFacts(set.layout), ['Key', readKey], ['Check value', set.checks.read]]),
      );
    });

  forSet('for-checking <file>')
    .description('save the read key alone, for a desk that only verifies')
    .option('--new-passphrase-file <file>', 'holds the passphrase for that desk')
    .action(async (path: string, flags: SetFlags & { newPassphraseFile?: string }) => {
      const [{ uid }, passphrase] = [await keySet(flags), await keysPassphrase()];
      assertNewFile(path);
      const theirs = await newPassphrase(flags.newPassphraseFile, '--new-passphrase-file');
      await saveNew(path, await session.change('keys.forChecking', { keySet: uid, passphrase, newPassphrase: theirs }));
      session.report({ file: path }, `Saved ${path}.`);
    });

  forSet('sheet')
    .description('make the sheet for whoever sets up the doors')
    .requiredOption('--out <file>', 'the PDF')
    .action(async ({ out, ...flags }: SetFlags & { out: string }) => {
      await session.save(out, 'keys.doorSheet', { keySet: (await keySet(flags)).uid });
      session.report({ file: out }, `Saved ${out}.`);
    });
}
