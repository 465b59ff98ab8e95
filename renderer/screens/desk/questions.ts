import { shallowReactive } from 'vue';
import type { FactoryIds } from '#core/contract/desk';

export const ASKING = {
  overwrite: { title: 'Overwrite this card?', action: 'Overwrite it' },
  password: { title: 'Leave a password on the cards?', action: 'Write with a password' },
};

/** Whether this box's blanks come with an ID. Closing the dialog answers `ask`. */
export interface FactoryIdQuestion {
  open: { message: string; answer(answer: FactoryIds): void } | null;
  ask(message: string): Promise<FactoryIds>;
}

export function useFactoryIdQuestion(): FactoryIdQuestion {
  const question: FactoryIdQuestion = shallowReactive({
    open: null,
    ask: (message: string) =>
      new Promise<FactoryIds>((resolve) => {
        question.open = { message, answer: (answer) => [(question.open = null), resolve(answer)] };
      }),
  });
  return question;
}
