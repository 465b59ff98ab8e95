import { SAMPLES_A_LOOK } from '#core/technologies/samples/look';
import type { Chip } from '#main/drivers/antenna';
import { modulate, seededRandom } from '#main/drivers/proxmark3/modulate';

export interface Hearing {
  strength?: number;
  noise?: number;
  /** Picks the noise, and the place at which listening starts. */
  seed?: number;
  askedForBlock0?: boolean;
  count?: number;
}

export function heardFrom(
  chip: Chip | null,
  { strength = 60, noise = 2, seed = 1, askedForBlock0 = false, count = SAMPLES_A_LOOK }: Hearing = {},
) {
  return modulate(chip?.sends(askedForBlock0) ?? null, count, { strength, noise, random: seededRandom(seed) });
}
