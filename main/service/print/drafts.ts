import { hash } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { draftSchema, type PrintLayout } from '#core/print/layout';
import type { Handlers } from '../runtime/context.ts';
import { readJsonObject, writePrivateJson } from '../runtime/desk-settings.ts';
import type { Workspace } from '../runtime/workspace.ts';

const folderOf = ({ options }: Workspace): string => join(options.dataFolder, 'drafts');
const fileOf = ({ address }: Workspace): string => `${hash('sha256', address).slice(0, 16)}.json`;

function readDrafts(workspace: Workspace): PrintLayout[] {
  const { layouts } = readJsonObject(join(folderOf(workspace), fileOf(workspace)));
  return z.array(draftSchema).catch([]).parse(layouts);
}

function replaceDraft(workspace: Workspace, id: string, replacement: PrintLayout[]): void {
  const layouts = [...replacement, ...readDrafts(workspace).filter((draft) => draft.id !== id)];
  writePrivateJson(folderOf(workspace), fileOf(workspace), { layouts });
}

/** Drafts lie beside the desk's settings, so that other desks never print a half-made layout. */
export const draftHandlers: Handlers<'layouts.drafts' | 'layouts.keepDraft' | 'layouts.dropDraft'> = {
  'layouts.drafts': async (_input, { workspace }) => readDrafts(workspace),
  'layouts.keepDraft': async ({ layout }, { workspace }) => replaceDraft(workspace, layout.id, [layout]),
  'layouts.dropDraft': async ({ id }, { workspace }) => replaceDraft(workspace, id, []),
};
