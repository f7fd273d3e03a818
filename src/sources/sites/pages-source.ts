import fs from 'node:fs';
import { isPagePath } from '../../text/source-paths';
import { stampOf, statIfThere } from '../../workspace/stamp';
import type { Source } from '../source';

/** Loaded on first use: most folders have no site. */
const pages = () => import('../../workspace/pages');

/** The saved pages of an index's sites. It never fetches. */
export function pagesSource(folder: string): Source {
  const pageAt = async (path: string) => (await pages()).readPage(folder, path);
  return {
    owns: (path) => path.startsWith('docs:') && isPagePath(path),
    read: async (path) => (await pageAt(path))?.text,

    async allowed(paths) {
      const { pageFile } = await pages();
      return paths.filter((path) => fs.existsSync(pageFile(folder, path)));
    },

    async list() {
      if (!fs.existsSync(folder)) return [];
      const [{ pageFile }, { readSites }] = await Promise.all([pages(), import('./saved-sites')]);
      const paths = (await readSites(folder)).flatMap(({ entries }) => entries.map(({ path }) => path));
      return [...new Set(paths)].flatMap((path) => {
        const stats = statIfThere(pageFile(folder, path));
        return stats ? { path, size: stats.size, stamp: stampOf(stats) } : [];
      });
    },

    async urlOf(path, line) {
      const page = await pageAt(path);
      const anchor = page?.anchors.findLast((heading) => heading.line <= line);
      return page && (anchor ? `${page.url}#${anchor.id}` : page.url);
    },
  };
}
