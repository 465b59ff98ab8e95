import { computed, reactive, ref, watch } from 'vue';
import type { PrintFindings, Selection } from '#core/contract/print';
import { Failure, refuse } from '#core/failure';
import { showsPhoto, withSides, type ListedLayout, type PrintLayout, type Sides } from '#core/print/layout';
import { slotsPerPage, type Calibration } from '#core/print/stock';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { useQuery, type Query } from '../../api/query.ts';
import { rememberedChoice } from '../../api/remembered.ts';
import { useLabelPreview, type LabelPreview } from './preview.ts';

/** More plain labels than this are not gone through twice unless printing them fails. */
const MOST_CHECKED_AHEAD = 2000;
const FIRST_LAYOUTS = { layout: 'avery-5160', 'badge-layout': 'cr80-photo' };

export interface PrintJob {
  layoutId: string;
  printerName: string | undefined;
  startAt: number | undefined;
  sides: Sides;
  readonly layouts: ListedLayout[];
  readonly printers: Query<Calibration[]>;
  readonly calibration: Calibration | undefined;
  readonly hasBack: boolean;
  /** With only the sides that will be printed. */
  readonly layout: PrintLayout | undefined;
  readonly slots: number;
  readonly skipped: number;
  /** Of the first page. */
  readonly preview: LabelPreview;
  readonly findings: PrintFindings | undefined;
  makePdf(): Promise<NamedFile>;
}

/** What is chosen, shown and found out before some cards are printed. `total` is at least their number. */
export function usePrintJob(
  selection: () => Selection,
  total: () => number,
  habit: keyof typeof FIRST_LAYOUTS,
): PrintJob {
  const list = useQuery('layouts.list', () => ({}), { live: false });
  const printers = useQuery('printers.list', () => ({}), { live: false });
  const layoutId = rememberedChoice<string>(habit, FIRST_LAYOUTS[habit]);
  const printerName = rememberedChoice<string | undefined>('printer', undefined);
  const [startAt, sides, hasFailed] = [ref<number | undefined>(1), ref<Sides>('both'), ref(false)];

  const layouts = computed(() => list.data ?? []);
  const withId = (wanted: string): PrintLayout | undefined => layouts.value.find(({ id }) => id === wanted);
  const chosen = computed(() => withId(layoutId.value) ?? withId(FIRST_LAYOUTS[habit]));
  const layout = computed(() => chosen.value && withSides(chosen.value, sides.value));
  const calibration = computed(() => printers.data?.find(({ name }) => name === printerName.value));
  const slots = computed(() => (layout.value ? slotsPerPage(layout.value.stock) : 1));
  const skipped = computed(() => Math.max(0, Math.min(slots.value, Math.trunc(startAt.value ?? 1)) - 1));
  watch(chosen, (next) => ([startAt.value, sides.value] = [1, next?.backOnRequest ? 'front' : 'both']), {
    flush: 'sync',
  });

  const request = computed(() => layout.value && { layout: layout.value, sides: sides.value, ...selection() });
  const preview = useLabelPreview(() =>
    request.value ? { ...request.value, count: Math.min(100, slots.value - skipped.value) } : null,
  );
  const check = useQuery('print.check', () =>
    request.value && (total() <= MOST_CHECKED_AHEAD || hasFailed.value || showsPhoto(request.value.layout))
      ? request.value
      : null,
  );
  const findings = computed(() => (check.loading ? undefined : check.data));

  async function makePdf(): Promise<NamedFile> {
    if (check.loading) {
      await check.reload();
      if (findings.value?.withoutPhoto.count || findings.value?.unprintable.count)
        throw new Failure('cancelled', 'Nothing was printed yet. Read the note about these cards first.');
    }
    return call('print.labels', {
      ...(request.value ?? refuse('Choose a layout.')),
      startAt: startAt.value,
      calibration: calibration.value,
      skipUnprintable: Boolean(findings.value?.unprintable.count),
    }).catch((error: unknown) => {
      hasFailed.value ||= error instanceof Failure && error.code === 'refused';
      throw error;
    });
  }

  const hasBack = computed(() => Boolean(chosen.value?.back.length));
  return reactive({
    ...{ layoutId, printerName, startAt, sides },
    ...{ layouts, printers, calibration, hasBack, layout, slots, skipped, preview, findings, makePdf },
  });
}
