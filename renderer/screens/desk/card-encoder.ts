import { computed, type ComputedRef } from 'vue';
import type { KeptDevice } from '#core/desk/devices';
import type { Card } from '#core/model';
import { bandOf } from '#core/technologies/signal';
import { useQuery } from '../../api/query.ts';
import { encoderFor } from '../../api/store.ts';

/** The connected device that can write this card, if there is one. */
export function useCardEncoder(card: () => Card): ComputedRef<KeptDevice | undefined> {
  const batch = useQuery('batches.get', () => ({ id: card().batchId }), { live: false });
  return computed(() => {
    const encoder = batch.data && encoderFor(bandOf(batch.data.technology));
    return encoder?.state === 'connected' ? encoder : undefined;
  });
}
