import { computed, type ComputedRef } from 'vue';
import { useQuery } from '../../api/query.ts';

/** Null if they have none, and undefined until that is known: the last person's face never stands in. */
export function usePhoto(personId: () => number | null): ComputedRef<string | null | undefined> {
  const query = useQuery('photos.get', () => {
    const id = personId();
    return id === null ? null : { personId: id };
  });
  return computed(() => (personId() === null ? null : query.loading ? undefined : query.data));
}
