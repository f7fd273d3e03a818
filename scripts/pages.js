// The Markdown pages that ship in the .vsix: the README, which the editor shows as the extension's page, and the manual.
import path from 'node:path';
import markdownIt from 'markdown-it';

const isRelative = (target) => !/^[a-z]+:/i.test(target);

/**
 * The editor shows only web addresses on an extension's page. Where package.json names a repository, vsce points the
 * README's links there. Otherwise this leaves their text, and drops the pictures with their captions: the manual has them.
 */
export function withoutLocalLinks(readme) {
  return readme
    .replace(/^!\[.*\]\((.+)\)\n\n(_.+_\n\n)?/gm, (picture, target) => (isRelative(target) ? '' : picture))
    .replace(/\[([^\]]+)\]\(([^)]+)\)/g, (link, text, target) => (isRelative(target) ? text : link));
}

const tokensOf = (text) => markdownIt().parse(text, {});

function relativeTargetsIn(text) {
  const inline = tokensOf(text).flatMap(({ children }) => children ?? []);
  return inline.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []).filter(isRelative);
}

/** As GitHub and the editor's preview make them. */
function anchorsIn(text) {
  const headings = tokensOf(text).filter((_, at, all) => all[at - 1]?.type === 'heading_open');
  return headings.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** Says which links and pictures lead nowhere. `files` has the bytes of each file in the .vsix, by its name there. */
export function deadLinksIn(files) {
  const textOf = (name) => new TextDecoder().decode(files[name]);
  const pages = Object.keys(files).filter((name) => /^extension\/(docs\/)?[^/]+\.md$/.test(name));
  return pages.flatMap((page) => {
    const leadsSomewhere = (target) => {
      const [file, anchor] = target.split('#');
      const name = file ? path.posix.join(path.posix.dirname(page), file) : page;
      return page.includes('/docs/') && name in files && (!anchor || anchorsIn(textOf(name)).includes(anchor));
    };
    const dead = relativeTargetsIn(textOf(page)).filter((target) => !leadsSomewhere(target));
    return dead.map((target) => `${page} links to ${target}, which cannot be opened from the package.`);
  });
}
