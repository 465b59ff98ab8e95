import { onScopeDispose, shallowReactive, watch } from 'vue';
import type { Input } from '#core/contract/contract';
import type { FactoryIds, ProgrammingStatus, WriteOutcome } from '#core/contract/desk';
import { call, onEvent } from '../../api/client.ts';
import { confirm, useAction, type Action } from '../../api/feedback.ts';
import { useQuery, type Query } from '../../api/query.ts';
import { playVerdict } from '../../scanning/sounds.ts';
import { ASKING, type FactoryIdQuestion } from './questions.ts';

type Word = Pick<Input<'programming.write'>, 'pending' | 'overwrite' | 'usePassword'>;

export interface ProgrammingRun {
  status: Query<ProgrammingStatus>;
  /** Held still during a write, when the number is unconfirmed for a moment, which is no news to the operator. */
  shown: ProgrammingStatus | undefined;
  writing: Action;
  outcome: WriteOutcome | undefined;
  /** What hands-free programming is waiting for, or null while it is off. */
  waitingFor: 'card' | 'lift' | null;
  finishedAt: readonly number[];
  writeOne(word?: Word): Promise<void>;
  toggleHandsFree(): Promise<void>;
}

/** One sitting at the encoder. What the operator says of the blanks holds until it ends. */
export function useProgrammingRun(batchId: () => number, factoryId: FactoryIdQuestion): ProgrammingRun {
  const status = useQuery('programming.status', () => ({ batchId: batchId() }));
  const writing = useAction();
  const answers = { factoryIds: 'ask' as FactoryIds, allowPassword: false, usePassword: false };

  /** Puts a question that is asked once a run. True if the card may now be written. */
  async function askOnce({ needs, result, message }: WriteOutcome): Promise<boolean> {
    if (needs === 'factory-id') return (answers.factoryIds = await factoryId.ask(message)) === 'blank';
    if (needs !== 'password' || result !== 'refused') return false;
    return (answers.allowPassword = await confirm({ ...ASKING.password, consequence: message }));
  }

  async function display(outcome: WriteOutcome): Promise<void> {
    await status.reload();
    Object.assign(run, { outcome, shown: status.data });
  }

  async function show(outcome: WriteOutcome): Promise<void> {
    await display(outcome);
    if (outcome.result === 'encoded') run.finishedAt = [...run.finishedAt, performance.now()];
    playVerdict(outcome.result === 'encoded');
  }

  async function write(word: Word): Promise<void> {
    const outcome = await call('programming.write', { batchId: batchId(), ...answers, ...word });
    if (await askOnce(outcome)) return write(word);
    if (outcome.needs === 'overwrite' && (await confirm({ ...ASKING.overwrite, consequence: outcome.message })))
      return write({ ...word, overwrite: true });
    answers.usePassword ||= word.usePassword === true && outcome.result === 'encoded';
    await show(outcome);
  }

  async function workHandsFree(): Promise<void> {
    while (run.waitingFor) {
      const step = await call('programming.step', { batchId: batchId(), ...answers });
      if ('waitingFor' in step) run.waitingFor &&= step.waitingFor;
      else if (step.result === 'encoded') {
        await show(step);
        if (!run.shown?.next) return;
        run.waitingFor &&= 'lift';
      } else if (step.resumes) {
        await show(step);
        run.waitingFor &&= 'card';
      } else {
        // Heard before any question is put, because the operator is looking at the cards.
        run.outcome = undefined;
        playVerdict(false);
        if (!(await askOnce(step))) return display({ ...step, message: `Hands-free has stopped. ${step.message}` });
      }
    }
  }

  const run: ProgrammingRun = shallowReactive({
    status,
    shown: undefined,
    writing,
    outcome: undefined,
    waitingFor: null,
    finishedAt: [],
    async writeOne(word: Word = {}) {
      if (writing.busy) return;
      run.outcome = undefined;
      await writing.run(() => write(word));
    },
    async toggleHandsFree() {
      if (writing.busy) return void (run.waitingFor = null);
      Object.assign(run, { outcome: undefined, waitingFor: 'card' });
      // The operator is looking at the cards, so a failure must be heard.
      if (!(await writing.run(workHandsFree))) playVerdict(false);
      run.waitingFor = null;
    },
  });

  watch(
    () => [status.data, writing.busy],
    () => writing.busy || (run.shown = status.data),
  );
  onEvent('device.changed', () => status.reload());
  const stop = (): void => void (run.waitingFor = null);
  watch(batchId, stop);
  onScopeDispose(stop);
  return run;
}
