import type { CheckedInput } from '#core/contract/contract';
import type { ProgrammingStatus, Waiting, WriteOutcome } from '#core/contract/desk';
import type { Format } from '#core/formats/format';
import type { Batch } from '#core/model';
import type { Device } from '#main/drivers/device';
import type { DeskContext } from './context.ts';

/** A batch that may be written, and a device whose turn is ours. */
export interface Sitting {
  batch: Batch;
  format: Format;
  device: Device;
  context: DeskContext;
}

/** How the cards of one band are programmed. */
export interface Programmer {
  status(batch: Batch, format: Format, device: Device | undefined, context: DeskContext): Promise<ProgrammingStatus>;
  write(request: CheckedInput<'programming.write'>, sitting: Sitting): Promise<WriteOutcome>;
  step(run: CheckedInput<'programming.step'>, sitting: Sitting): Promise<WriteOutcome | Waiting>;
}
