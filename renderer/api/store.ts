import { computed } from 'vue';
import { BUILT_IN_FORMATS, findFormat } from '#core/formats/catalogue';
import { DEVICE_KINDS, deviceFor, type KeptDevice } from '#core/desk/devices';
import type { Format } from '#core/formats/format';
import type { Code } from '#core/model';
import type { Band } from '#core/technologies/entry';
import { onEvent } from './client.ts';
import { useQuery } from './query.ts';

// What nearly every screen needs, loaded once and kept current.
export const registry = useQuery('registry.status', () => ({}));
export const directory = useQuery('sites.list', () => ({}));
export const overview = useQuery('overview.get', () => ({}));
export const device = useQuery('devices.status', () => ({}), { live: false });
const formatList = useQuery('formats.list', () => ({}));

onEvent('device.changed', (status) => (device.data = status));

export const sites = computed(() => directory.data?.sites ?? []);
export const codes = computed(() => directory.data?.codes ?? []);
export const formats = computed(() => formatList.data ?? BUILT_IN_FORMATS);

export const connectedDevices = computed(() => device.data?.all.filter(({ state }) => state === 'connected') ?? []);

/** The device that writes in this band, if the desk keeps one. */
export function encoderFor(band: Band): KeptDevice | undefined {
  const likeliest = deviceFor(device.data?.all ?? [], band);
  return likeliest && DEVICE_KINDS[likeliest.settings.kind].writes === band ? likeliest : undefined;
}

export const formatOf = (id: string): Format | undefined => findFormat(formats.value, id);
export const codesOf = (siteId: number | null | undefined): Code[] =>
  codes.value.filter((code) => code.siteId === siteId);
export const siteName = (id: number | null): string => sites.value.find((site) => site.id === id)?.name ?? '';
