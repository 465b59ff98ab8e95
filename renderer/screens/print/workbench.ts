import { computed, onScopeDispose, reactive, shallowReactive, shallowRef, watch } from 'vue';
import { present } from '#core/collections';
import { messageOf } from '#core/failure';
import { BADGES } from '#core/print/badges';
import { layoutSchema, type ListedLayout, type PrintLayout } from '#core/print/layout';
import { folded } from '#core/text';
import { call } from '../../api/client.ts';
import { notify } from '../../api/feedback.ts';
import { useQuery } from '../../api/query.ts';
import { useHistory, type History } from './history.ts';

const DRAFT_DELAY_MS = 250;

/** The layout that is being designed. What is not saved is kept as a draft, and is there again when it is next opened. */
export interface Workbench {
  readonly history: History<PrintLayout>;
  readonly isReady: boolean;
  readonly isChanged: boolean;
  readonly isBuiltIn: boolean;
  /** Each as its draft, if it has one. */
  readonly layouts: ListedLayout[];
  readonly unsavedIds: string[];
  open(id: string): void;
  /** A built-in layout is saved as a new one. */
  save(): Promise<void>;
  saveAsNew(layout: PrintLayout): Promise<void>;
  discard(): void;
  remove(): Promise<void>;
}

function unusedIdentity(wanted: string, taken: readonly PrintLayout[]): { id: string; name: string } {
  const name = taken.some((other) => other.name === wanted) ? `My ${wanted}`.slice(0, 80) : wanted;
  const stem = folded(name).replace(/\W+/g, '-').replace(/^-|-$/g, '').slice(0, 50) || 'layout';
  let id = stem;
  for (let copy = 2; taken.some((other) => other.id === id); copy++) id = `${stem}-${copy}`;
  return { id, name };
}

/** Without an id it opens the latest draft, or else the photo badge. */
export function useWorkbench(firstId: string | undefined): Workbench {
  const stored = useQuery('layouts.list', () => ({}));
  const storedDrafts = useQuery('layouts.drafts', () => ({}), { live: false });
  const drafts = shallowReactive(new Map<string, PrintLayout>());
  const saved = shallowRef<PrintLayout | undefined>(present(BADGES[0]));
  const history = useHistory(present(saved.value));
  const isReady = shallowRef(false);
  const isChanged = computed(() => history.current !== saved.value);
  const storedAs = (id: string): ListedLayout | undefined => stored.data?.find((layout) => layout.id === id);
  const isBuiltIn = computed(() => storedAs(history.current.id)?.builtIn ?? false);
  const layouts = computed(() => [
    ...[...drafts.values()].filter(({ id }) => !storedAs(id)).map((draft) => ({ ...draft, builtIn: false })),
    ...(stored.data ?? []).map((layout) => ({ ...layout, ...drafts.get(layout.id) })),
  ]);

  const unwritten = new Set<string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function writeDrafts(): void {
    clearTimeout(timer);
    for (const id of unwritten) {
      const layout = drafts.get(id);
      (layout ? call('layouts.keepDraft', { layout }) : call('layouts.dropDraft', { id })).catch((error: unknown) =>
        notify(`Your changes could not be kept for later, so save them before you leave. ${messageOf(error)}`, 'error'),
      );
    }
    unwritten.clear();
  }

  function setDraft(id: string, draft: PrintLayout | undefined): void {
    if (drafts.get(id) === draft) return;
    if (draft) drafts.set(id, draft);
    else drafts.delete(id);
    unwritten.add(id);
    clearTimeout(timer);
    timer = setTimeout(writeDrafts, DRAFT_DELAY_MS);
  }

  function open(id: string): void {
    const [layout, draft] = [storedAs(id), drafts.get(id)];
    if (!layout && !draft) return;
    saved.value = layout && layoutSchema.parse(layout);
    history.reset(present(saved.value ?? draft));
    if (saved.value && draft) history.change(draft);
  }

  async function store(layout: PrintLayout, replacedDraft?: string): Promise<void> {
    await call('layouts.save', { layout });
    await stored.reload();
    if (replacedDraft) setDraft(replacedDraft, undefined);
    open(layout.id);
    notify(`Saved ${layout.name}.`);
  }

  function renamed(layout: PrintLayout): PrintLayout {
    const others = [...(stored.data ?? []), ...layouts.value.filter(({ id }) => !storedAs(id))];
    return { ...layout, ...unusedIdentity(layout.name.trim(), others) };
  }

  function forget(): void {
    const { id } = history.current;
    setDraft(id, undefined);
    open(storedAs(id) ? id : present(BADGES[0]).id);
  }

  void Promise.all([stored.reload(), storedDrafts.reload()]).then(() => {
    for (const draft of storedDrafts.data ?? []) drafts.set(draft.id, draft);
    open(firstId ?? storedDrafts.data?.[0]?.id ?? history.current.id);
    isReady.value = true;
  });
  watch(
    () => history.current,
    (layout) => setDraft(layout.id, isChanged.value ? layout : undefined),
  );
  window.addEventListener('beforeunload', writeDrafts);
  onScopeDispose(() => [window.removeEventListener('beforeunload', writeDrafts), writeDrafts()]);

  return reactive({
    ...{ history, isReady, isChanged, isBuiltIn, layouts, open, discard: forget },
    unsavedIds: computed(() => [...drafts.keys()]),
    save: () => store(isBuiltIn.value ? renamed(history.current) : history.current, history.current.id),
    saveAsNew: (layout: PrintLayout) => store(renamed(layout)),
    async remove() {
      await call('layouts.remove', { id: history.current.id });
      await stored.reload();
      forget();
    },
  });
}
