import { formatLabel } from '#core/formats/catalogue';
import { NOTATION_IDS, type NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { technologyLabel, type Technology } from '#core/technologies/signal';
import { formats, sites } from '../api/store.ts';

export type Choices<Value> = [value: Value, label: string][];

export const choicesFrom = <Value extends string>(labels: Record<Value, string>): Choices<Value> =>
  Object.entries(labels) as Choices<Value>;
export const orNone = <Value>(label: string, choices: Choices<Value>): Choices<Value | undefined> => [
  [undefined, label],
  ...choices,
];

export const siteChoices = (): Choices<number> => sites.value.map((site) => [site.id, site.name]);
export const formatChoices = (): Choices<string> =>
  formats.value.map((format) => [format.id, `${formatLabel(format)} · ${format.name}`]);
export const NOTATION_CHOICES: Choices<NotationId> = NOTATION_IDS.map((id) => [id, NOTATIONS[id].name]);
export const technologyChoices = (technologies: readonly Technology[]): Choices<Technology> =>
  technologies.map((id) => [id, technologyLabel(id)]);
