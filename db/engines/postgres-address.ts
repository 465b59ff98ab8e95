export const isPostgres = (location: string): boolean => /^postgres(ql)?:\/\//i.test(location);

/** By pattern, not by URL parsing, so that a malformed address does not give its password away either. */
export function withoutPassword(location: string): string {
  if (!isPostgres(location)) return location;
  return location
    .replace(/([?&])password=[^&]*&?/gi, '$1')
    .replace(/^(\w+:\/\/[^:/@]*):.*@/s, '$1@')
    .replace(/[?&]$/, '');
}
