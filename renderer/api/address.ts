import { useRoute } from 'vue-router';

export interface AddressParts {
  text(name: string): string | undefined;
  id(name: string): number | undefined;
  whole(name: string): bigint | undefined;
}

/** What a link has passed to this screen. */
export function useAddress(): AddressParts {
  const route = useRoute();
  const text = (name: string): string | undefined =>
    typeof route.query[name] === 'string' ? route.query[name] : undefined;
  const whole = (name: string): bigint | undefined =>
    /^\d+$/.test(text(name) ?? '') ? BigInt(text(name) ?? '') : undefined;
  return { text, whole, id: (name) => (whole(name) === undefined ? undefined : Number(text(name))) };
}
