/** Markdown → the manual's pages. They keep the repository's folders, so relative links to pictures hold. */
import { posix } from 'node:path';
import { Marked } from 'marked';
import { getHeadingList, gfmHeadingId } from 'marked-gfm-heading-id';

interface Page {
  source: string;
  body: string;
  /** As HTML. */
  title: string;
  sections: { id: string; text: string }[];
  /** The files that it links to, in order. */
  links: string[];
}

const FIRST_PAGE = 'README.md';
const IS_ABSOLUTE = /^([a-z][a-z\d+.-]*:|\/|#)/i;

const fileOf = (source: string): string =>
  source === FIRST_PAGE ? 'index.html' : `${source.replace(/\.md$/, '')}.html`;

/** From a page to a path that counts from the manual's folder. Relative, so that a proxy may add a prefix. */
const hrefTo = (path: string, source: string): string =>
  posix.relative(posix.join('/manual', posix.dirname(source)), posix.join('/manual', path));

/** `sources` and the result are by path. The pages are listed as the README's last links to them are, which are its table. */
export function renderManual(sources: Map<string, string>): Map<string, string> {
  const pages = Array.from(sources.keys(), (source) => renderPage(source, sources));
  const linked = pages.find(({ source }) => source === FIRST_PAGE)?.links ?? [];
  const order = [
    FIRST_PAGE,
    ...linked.filter((path, at) => path.endsWith('.md') && at === linked.lastIndexOf(path)),
    ...sources.keys(),
  ];
  pages.sort((a, b) => order.indexOf(a.source) - order.indexOf(b.source));
  return new Map(pages.map((page) => [fileOf(page.source), framed(page, pages)]));
}

function renderPage(source: string, sources: Map<string, string>): Page {
  const links: string[] = [];

  /** Nothing for a file of the repository that the service does not serve. */
  function served(href: string): string | undefined {
    if (IS_ABSOLUTE.test(href)) return href;
    const [file, anchor] = href.split('#');
    const path = posix.join(posix.dirname(source), file);
    links.push(path);
    if (sources.has(path)) return hrefTo(fileOf(path), source) + (anchor ? `#${anchor}` : '');
    if (/^examples\/.*\.\w+$/.test(path)) return hrefTo(`../${path}`, source);
    return /^docs\/.*\.\w+$/.test(path) ? href : undefined;
  }

  const marked = new Marked(gfmHeadingId(), {
    walkTokens(token) {
      if (token.type !== 'link' && token.type !== 'image') return;
      const href = served(token.href);
      // A picture from another host becomes a link to it.
      const type = href === undefined ? 'text' : IS_ABSOLUTE.test(href) ? 'link' : token.type;
      Object.assign(token, { href, type });
    },
  });
  const body = marked
    .parse(sources.get(source) ?? '', { async: false })
    .replaceAll('<table>', '<div class="scroller"><table>')
    .replaceAll('</table>', '</table></div>');
  const headings = getHeadingList();
  const title = source === FIRST_PAGE ? 'Overview' : (headings[0]?.text ?? posix.basename(source, '.md'));
  return { source, body, title, sections: headings.filter(({ level }) => level === 2), links };
}

function framed(page: Page, pages: Page[]): string {
  const top = `${hrefTo('..', page.source)}/`;
  const sections = page.sections.map(({ id, text }) => `<li><a href="#${id}">${withoutTags(text)}</a></li>`);
  const contents = pages.map(({ source, title }) => {
    const link = `href="${hrefTo(fileOf(source), page.source)}">${withoutTags(title)}</a>`;
    return source === page.source
      ? `<li><a aria-current="page" ${link}<ul>${sections.join('')}</ul></li>`
      : `<li><a ${link}</li>`;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${withoutTags(page.title)} · mesopack</title>
<link rel="icon" href="${top}assets/icon.svg">
<link rel="stylesheet" href="${top}assets/manual.css">
<script type="module" src="${top}assets/manual.js"></script>
</head>
<body>
<header class="masthead row">
<a class="brand" href="${top}"><img src="${top}assets/icon.svg" alt="" width="22" height="22">mesopack</a>
<nav class="row"><a class="narrow" href="#manual-contents">Contents</a><a href="${top}">Pack</a><a href="${top}docs">API</a></nav>
</header>
<main>
<article>
${page.body}</article>
<nav id="manual-contents" aria-label="Contents"><ul>${contents.join('\n')}</ul></nav>
</main>
</body>
</html>
`;
}

const withoutTags = (html: string): string => html.replace(/<[^>]*>/g, '');
