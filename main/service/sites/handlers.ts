import { codeHandlers } from './codes.ts';
import { siteHandlers } from './sites.ts';

export const SITE_HANDLERS = { ...siteHandlers, ...codeHandlers };
