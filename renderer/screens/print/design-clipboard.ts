import { onScopeDispose } from 'vue';
import { z } from 'zod';
import { refuse } from '#core/failure';
import { elementSchema, MAX_IMAGE_BYTES } from '#core/print/layout';
import type { NamedFile } from '#core/report';
import { attempt } from '../../api/feedback.ts';
import { readFile } from '../../api/files.ts';
import type { Design } from './design.ts';

const ELEMENTS_TYPE = 'application/x-sitecode-elements';

const isForDesign = (): boolean => !document.activeElement?.closest('input, textarea, [role=dialog]');

/** Through the computer's own clipboard, so that it works from the Edit menu and between layouts. */
export function useDesignClipboard(design: Design, addPicture: (file: NamedFile) => Promise<void>): void {
  function copy(event: ClipboardEvent): void {
    if (!isForDesign() || design.chosen.length === 0) return;
    event.clipboardData?.setData(ELEMENTS_TYPE, JSON.stringify(design.chosen));
    event.preventDefault();
    if (event.type === 'cut') design.remove();
  }

  function paste({ clipboardData }: ClipboardEvent): void {
    if (!isForDesign() || !clipboardData) return;
    const [copied, picture] = [clipboardData.getData(ELEMENTS_TYPE), clipboardData.files[0]];
    void attempt(async () => {
      if (copied) design.addCopies(z.array(elementSchema).parse(JSON.parse(copied)));
      else if (picture) await addPicture(await readFile(picture, MAX_IMAGE_BYTES));
      else refuse('There is nothing to paste. Copy some elements or a picture first.');
    });
  }

  const listening = new AbortController();
  const { signal } = listening;
  document.addEventListener('copy', copy, { signal });
  document.addEventListener('cut', copy, { signal });
  document.addEventListener('paste', paste, { signal });
  onScopeDispose(() => listening.abort());
}
