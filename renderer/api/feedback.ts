import { shallowReactive, shallowRef } from 'vue';
import { Failure, messageOf } from '#core/failure';

export type Tone = 'success' | 'warning' | 'error' | 'neutral';

export const TONE_ICONS: Record<Tone, string> = {
  success: 'i-lucide-circle-check',
  warning: 'i-lucide-triangle-alert',
  error: 'i-lucide-octagon-x',
  neutral: 'i-lucide-info',
};
export const TONE_TEXT: Record<Tone, string> = {
  success: 'text-success',
  warning: 'text-warning',
  error: 'text-error',
  neutral: 'text-muted',
};
export const TONE_SURFACE: Record<Tone, string> = {
  success: 'border-emerald-500/40 bg-emerald-500/10',
  warning: 'border-amber-500/40 bg-amber-400/10',
  error: 'border-red-500/40 bg-red-500/8',
  neutral: 'border-default bg-muted',
};

export const notice = shallowRef<{ message: string; tone: Tone }>();
export const notify = (message: string, tone: Tone = 'success'): void => void (notice.value = { message, tone });

/** Says what was done, as a warning if the service had any to add. */
export const notifyDone = (done: string, warnings: readonly string[]): void =>
  notify([done, ...warnings].join(' '), warnings.length > 0 ? 'warning' : 'success');

export interface Question {
  title: string;
  /** Says what will happen, in full. */
  consequence: string;
  action: string;
}

export const question = shallowRef<Question & { answer(yes: boolean): void }>();

export function confirm(asked: Question): Promise<boolean> {
  return new Promise((resolve) => {
    question.value = { ...asked, answer: (yes) => [(question.value = undefined), resolve(yes)] };
  });
}

export interface Action {
  busy: boolean;
  error: string | null;
  /** True if the work ran to its end. A second press while it runs does nothing. */
  run(work: () => unknown): Promise<boolean>;
}

/** For a form, which shows its error in place. */
export function useAction(): Action {
  const action: Action = shallowReactive({
    busy: false,
    error: null,
    async run(work: () => unknown) {
      if (action.busy) return false;
      Object.assign(action, { busy: true, error: null });
      try {
        await work();
        return true;
      } catch (error) {
        action.error = messageOf(error);
        return false;
      } finally {
        action.busy = false;
      }
    },
  });
  return action;
}

/** For a lone button, which shows its error as a notice. */
export async function attempt(work: () => unknown, done?: string): Promise<void> {
  try {
    await work();
    if (done) notify(done);
  } catch (error) {
    notify(messageOf(error), error instanceof Failure && error.code === 'cancelled' ? 'neutral' : 'error');
  }
}

export async function attemptAfterAsking(asked: Question, work: () => unknown, done?: string): Promise<void> {
  if (await confirm(asked)) await attempt(work, done);
}
