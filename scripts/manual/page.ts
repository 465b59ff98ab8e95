// The manual is one page with no script, and its address's fragment picks the chapter. So its window never navigates.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Marked } from 'marked';

interface Heading {
  id: string;
  depth: number;
  html: string;
}

interface Chapter {
  id: string;
  headings: Heading[];
  html: string;
}

/** As GitHub names a heading, so that a link works in both places. */
const slugOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** In the order in which the README's table lists them, and then any others. */
function chapterNames(root: string): string[] {
  const listed = readFileSync(join(root, 'README.md'), 'utf8').match(/(?<=^\| *\[[^\]]+\]\(docs\/)[\w-]+\.md/gm) ?? [];
  const files = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  return [...new Set([...listed, ...files.sort()])].map((name) => name.replace(/\.md$/, ''));
}

function chapterOf(id: string, markdown: string): Chapter {
  const headings: Heading[] = [];
  const marked = new Marked({
    renderer: {
      heading({ text, tokens, depth }) {
        const heading = { id: `${id}/${slugOf(text)}`, depth, html: this.parser.parseInline(tokens) };
        headings.push(heading);
        return `<h${depth} id="${heading.id}">${heading.html}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        const inManual = /^(?:([\w-]+)\.md)?(?:#(.+))?$/.exec(href);
        if (!inManual) return words;
        const [, chapter = id, section] = inManual;
        return `<a href="#${section ? `${chapter}/${section}` : chapter}">${words}</a>`;
      },
    },
  });
  return { id, headings, html: marked.parse(markdown, { async: false }) };
}

function contentsEntry({ id, headings }: Chapter): string {
  const sections = headings.filter(({ depth }) => depth === 2);
  return `<li data-chapter="${id}"><a href="#${id}">${headings[0]?.html ?? id}</a><ul>${sections
    .map((section) => `<li><a href="#${section.id}">${section.html}</a></li>`)
    .join('')}</ul></li>`;
}

/** Shows the chapter and marks it in the contents while the address points into it. The first stands in for none. */
function whenOpen({ id }: Chapter, index: number): string {
  const states = [`:has([id="${id}"]:target, [id="${id}"] :target)`, ...(index === 0 ? [':not(:has(:target))'] : [])];
  return `body:is(${states.join(', ')}) [data-chapter="${id}"] { --shown: block; --mark: var(--accented); --weight: 600; }`;
}

export function manualPage(root: string): string {
  const chapters = chapterNames(root).map((id) => chapterOf(id, readFileSync(join(root, 'docs', `${id}.md`), 'utf8')));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sitecode manual</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="style.css">
<style>${chapters.map(whenOpen).join('\n')}</style>
</head>
<body>
<nav aria-label="Contents"><p><img src="icon.svg" alt="">Manual</p><ul>${chapters.map(contentsEntry).join('\n')}</ul></nav>
<main>${chapters.map(({ id, html }) => `<article id="${id}" data-chapter="${id}">${html}</article>`).join('\n')}</main>
</body>
</html>
`;
}
