import { computed } from 'vue';
import { BUILT_IN_FORMATS, findFormat } from '#core/formats/catalogue';
import type { Format } from '#core/formats/format';
import type { Code } from '#core/model';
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

export const formatOf = (id: string): Format | undefined => findFormat(formats.value, id);
export const codesOf = (siteId: number | null | undefined): Code[] =>
  codes.value.filter((code) => code.siteId === siteId);
export const siteName = (id: number | null): string => sites.value.find((site) => site.id === id)?.name ?? '';
