import { refuse } from '#core/failure';

export const isPostgres = (location: string): boolean => /^postgres(ql)?:\/\//i.test(location);

/** By pattern, not by URL parsing, so that a malformed address does not give its password away either. */
export function withoutPassword(location: string): string {
  if (!isPostgres(location)) return location;
  const address = location.replace(/(?<=[?&])(?:ssl)?password=[^&]*&?/gi, '').replace(/[?&]$/, '');
  // A user's name may hold an @, and a password anything. Only a port, a database and a query can follow a colon instead.
  const hasNone = /^\w+:\/\/[^:]*:\d+\/[^@?]*\?\w+=/.test(address) || /^\w+:\/\/[^:?]*\?/.test(address);
  return hasNone ? address : address.replace(/^(\w+:\/\/[^:[]*):.*@/s, '$1@');
}

/** A mistyped address must not be taken for a file, whose name would then hold the password. */
export function assertKnownScheme(location: string): void {
  if (
    !isPostgres(location) &&
    /^[\s'"‘“<]*([a-z][\w+.:-]+:\/|postgres(ql)?:|\w+\/\/[^/]*:.*@|[^/\\]{2,}:.*@)|(^|[\s;])password\s*=/i.test(
      location,
    )
  )
    refuse('That is neither a file nor a PostgreSQL address. Write an address as postgres://user@host/database.');
}
