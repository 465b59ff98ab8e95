import { computed, reactive } from 'vue';
import { unique } from '#core/collections';
import type { Input, Result } from '#core/contract/contract';
import type { Composition } from '#core/print/compose';
import type { Rectangle } from '#core/print/geometry';
import { elementsOf, type Element } from '#core/print/layout';
import type { Mark } from '#core/print/marks';
import { useQuery } from '../../api/query.ts';

const PLACEHOLDER = 'data:image/held';
const logoSketch = ([, , width, height]: Rectangle): string =>
  `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" text-anchor="middle">
    <rect width="100%" height="100%" rx="1" fill="#8883"/>
    <text x="50%" y="50%" dy="0.3em" font-size="${Math.min(3, width / 4)}" fill="#777">[Logo]</text></svg>`,
  )}`;

export interface LabelPreview {
  labels: Result<'print.preview'>;
  problems: string[];
}

/** Pictures stay on this side: sending megabytes with every step of a drag would make it stutter. */
export function useLabelPreview(request: () => Input<'print.preview'> | null): LabelPreview {
  const lighten = (elements: Element[]): Element[] =>
    elements.map((element, index) =>
      element.kind === 'image' ? { ...element, source: `${PLACEHOLDER}${index}` } : element,
    );
  const query = useQuery('print.preview', () => {
    const input = request();
    return (
      input && {
        ...input,
        layout: {
          ...input.layout,
          name: 'Preview',
          front: lighten(input.layout.front),
          back: lighten(input.layout.back),
        },
      }
    );
  });

  const logo = useQuery('logo.get', () => {
    const layout = request()?.layout;
    return layout && elementsOf(layout).some(({ kind }) => kind === 'logo') ? {} : null;
  });

  function withPictures({ marks, problems }: Composition, side: 'front' | 'back'): Composition {
    const sourceOf = (placeholder: string): string => {
      const element = request()?.layout[side][Number(placeholder.slice(PLACEHOLDER.length))];
      return element?.kind === 'image' ? element.source : '';
    };
    const filled = (mark: Mark): Mark => {
      if (mark.kind === 'turned') return { ...mark, marks: mark.marks.map(filled) };
      if (mark.kind === 'logo' && logo.data) return { ...mark, kind: 'image', source: logo.data };
      if (mark.kind === 'logo' && request()?.sketch) return { ...mark, kind: 'image', source: logoSketch(mark.area) };
      return mark.kind === 'image' ? { ...mark, source: sourceOf(mark.source) } : mark;
    };
    return { problems, marks: marks.map(filled) };
  }

  const labels = computed(() =>
    (query.data ?? []).map(({ front, back }) => ({
      front: withPictures(front, 'front'),
      back: withPictures(back, 'back'),
    })),
  );
  const problems = computed(() =>
    query.error
      ? [query.error]
      : unique(labels.value.flatMap(({ front, back }) => [...front.problems, ...back.problems])).slice(0, 3),
  );
  return reactive({ labels, problems });
}
