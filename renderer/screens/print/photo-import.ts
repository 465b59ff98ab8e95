import { computed, onScopeDispose, reactive, ref, shallowReactive, shallowRef } from 'vue';
import { present } from '#core/collections';
import type { PhotoCandidate, PhotoMatch } from '#core/contract/photos';
import { Failure } from '#core/failure';
import { filesInZip, LARGEST_ZIP_BYTES, picturesAmong, readPhoto, type PhotoFile } from '#core/print/photo-files';
import { isStored, planPhotos, type PlannedPhoto } from '#core/print/photo-plan';
import { call } from '../../api/client.ts';
import { readFile } from '../../api/files.ts';

export interface PhotoRow extends PlannedPhoto {
  index: number;
  file: PhotoFile;
  match: PhotoMatch;
}

export interface PhotoImport {
  replace: boolean;
  /** Those that need the user's word come first. */
  readonly rows: PhotoRow[];
  readonly wanted: PhotoRow[];
  readonly choices: Map<number, PhotoCandidate | null>;
  readonly outcome: { stored: number; refused: string[] } | undefined;
  open(chosen: File[]): Promise<void>;
  store(): Promise<void>;
}

async function filesOf(file: File): Promise<PhotoFile[]> {
  if (/\.zip$/i.test(file.name) && !file.webkitRelativePath) return filesInZip(await readFile(file, LARGEST_ZIP_BYTES));
  return [
    { name: file.webkitRelativePath || file.name, size: file.size, read: async () => (await readFile(file)).bytes },
  ];
}

/** Each photo is stored on its own, so closing the dialog stops the rest and keeps those that are done. */
export function usePhotoImport(): PhotoImport {
  const found = shallowRef<{ files: PhotoFile[]; matches: PhotoMatch[]; order: number[] }>();
  const choices = shallowReactive(new Map<number, PhotoCandidate | null>());
  const [replace, outcome] = [ref(false), ref<PhotoImport['outcome']>()];
  let isClosed = false;
  onScopeDispose(() => (isClosed = true));

  const rows = computed(() => {
    const { files = [], matches = [], order = [] } = found.value ?? {};
    const plan = planPhotos(matches, replace.value, choices);
    return order.map((index) => ({
      ...present(plan[index]),
      index,
      file: present(files[index]),
      match: present(matches[index]),
    }));
  });
  const wanted = computed(() => rows.value.filter(isStored));

  async function open(chosen: File[]): Promise<void> {
    const files = picturesAmong((await Promise.all(chosen.map(filesOf))).flat());
    const matches = await call('photos.match', { names: files.map(({ name }) => name) });
    const ranks = planPhotos(matches, true).map((photo) =>
      isStored(photo) ? 1 : photo.outcome === 'unmatched' ? 2 : 0,
    );
    choices.clear();
    found.value = {
      files,
      matches,
      order: [...files.keys()].sort((left, right) => present(ranks[left]) - present(ranks[right])),
    };
  }

  async function store(): Promise<void> {
    outcome.value = { stored: 0, refused: [] };
    for (const { file, person } of wanted.value) {
      if (isClosed) return;
      try {
        await call('photos.set', { personId: present(person).id, file: await readPhoto(file) });
        outcome.value.stored++;
      } catch (error) {
        if (!(error instanceof Failure && error.code === 'refused')) throw error;
        outcome.value.refused.push(`${file.name}: ${error.message}`);
      }
    }
  }

  return reactive({ replace, rows, wanted, choices, outcome, open, store });
}
