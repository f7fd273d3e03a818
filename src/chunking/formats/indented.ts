import { costAtDepth, CUT, type Layout } from '../layout';
import { CHUNK_SIZE } from '../limits';
import type { Lines } from '../lines';

const KEY = /^(?:- )?(?:"([^"]{1,100})"|'([^']{1,100})'|([^\s"'#{[][^:]{0,100})) ?:(?=[\s[{]|$)/;
const COMMENT = /^(?:#|\/\/|<!--)/;
const CLOSES = /^(?:[}\]]|<\/)/;
const DEEPEST_SCOPE = 8;

interface Parent {
  indent: number;
  row: number;
  keys: string[];
}

/** JSON, YAML and XML as people save them: indentation shows the structure, even where the syntax is broken. */
export function indented(lines: Lines): Layout {
  const cutCosts = new Float32Array(lines.count).fill(CUT.within);
  const scopes: string[][] = [];
  const parents: Parent[] = [];
  const closeParents = (indent: number, row: number) => {
    for (let top = parents.at(-1); top && top.indent >= indent; top = parents.at(-1)) {
      if (lines.start(row) - lines.start(top.row) <= CHUNK_SIZE) cutCosts.fill(CUT.tightlyBound, top.row + 1, row);
      parents.pop();
    }
  };
  let previous = '';
  lines.rows.forEach((line, row) => {
    const content = line.trim();
    if (!content) return;
    // A YAML list may stand at the indentation of its key.
    const indent = line.search(/\S/) + (content.startsWith('- ') ? 1 : 0);
    const isFirstChild = indent > (parents.at(-1)?.indent ?? Infinity);
    closeParents(indent, row);
    const keys = parents.at(-1)?.keys ?? [];
    scopes[row] = keys;
    const belongsWithPrevious =
      isFirstChild || CLOSES.test(content) || previous === '---' || (COMMENT.test(previous) && !lines.isBlank(row - 1));
    cutCosts[row] =
      content === '---' ? CUT.preferred : belongsWithPrevious ? CUT.tightlyBound : costAtDepth(3 * parents.length);
    const key = KEY.exec(content)?.slice(1).find(Boolean);
    const opens = key && keys.length < DEEPEST_SCOPE && /[:[{|>][-+]?$/.test(content.slice(-2));
    parents.push({ indent, row, keys: opens ? [...keys, key] : keys });
    previous = content;
  });
  closeParents(0, lines.count);
  return { cutCosts, definitions: [], describe: ({ firstRow }) => ({ scope: scopes[firstRow] ?? [] }) };
}
