import { sites } from '../../api/store.ts';

// No red: that means a conflict.
const HUES = [235, 160, 75, 300, 200, 125, 335, 265];

export function siteColour(siteId: number | null, opacity = 1): string {
  const index = sites.value.findIndex((site) => site.id === siteId);
  return index < 0 ? `oklch(0.65 0 0 / ${opacity})` : `oklch(0.68 0.14 ${HUES[index % HUES.length]} / ${opacity})`;
}
