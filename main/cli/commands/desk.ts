import type { Command } from 'commander';
import { DEVICE_IDS, type DeviceKind } from '#core/desk/devices';
import { messageOf, refuse } from '#core/failure';
import { playDevice } from '#main/service/desk/simulation';
import { formatOption, notationOption, oneOf, withPortOptions, type PortFlags } from '../arguments.ts';
import type { Session } from '../session.ts';
import { inputLines, tell, untilInterrupted } from '../terminal.ts';
import { NO_PORT } from './connect.ts';
import { addTestEncoderCommand } from './programming.ts';
import { addVerifyCommand } from './verify.ts';

export function addDeskCommands(program: Command, session: Session): void {
  addVerifyCommand(program, session);
  addTestEncoderCommand(program, session);

  withPortOptions(program.command('simulate'))
    .description(
      'play a device on a serial port; type blank, none, [TECHNOLOGY] FACILITY:CARD or “em ID” to change its card, or for a pn532 “card N” or “serial HEX”',
    )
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
