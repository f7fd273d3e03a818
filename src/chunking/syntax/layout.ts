import type { Node } from 'web-tree-sitter';
import type { Definition } from '../chunk';
import { factsOf } from '../facts/extract';
import { paragraphCost } from '../formats/text';
import type { Grammar } from '../grammars/grammar';
import { CUT, type Layout } from '../layout';
import type { Lines } from '../lines';
import { syntaxCosts } from './cuts';
import { createDescriber } from './describe';
import { outline } from './outline';
import { survey } from './survey';

/** The layout of a file whose prepared `source` was parsed. It holds no node, so it outlives the tree. */
export function syntaxLayout(root: Node, grammar: Grammar, lines: Lines, source: string, path: string): Layout {
  const isErased = (row: number) => !lines.isBlank(row) && !/\S/.test(source.slice(lines.start(row), lines.end(row)));
  const surveyed = survey(root, grammar, lines);
  const { leading } = surveyed;
  if (grammar.prepare && !grammar.embedded) {
    // A blanked-out macro between a comment and its function does not separate them.
    for (let row = 1; row < lines.count; row++)
      if (leading[row - 1] && !leading[row] && isErased(row)) leading[row] = 1;
  }
  const outlined = outline(surveyed, grammar, lines, path);
  const regions = outlined.map(({ region }) => region);
  const cutCosts = syntaxCosts(root, lines, leading, regions);
  if (grammar.embedded) {
    for (let row = 0; row < lines.count; row++) {
      if (isErased(row)) cutCosts[row] = paragraphCost(lines, row);
      else if (
        lines
          .at(row - 1)
          .trimStart()
          .startsWith('<script')
      )
        cutCosts[row] = CUT.tightlyBound;
    }
  }
  return {
    cutCosts,
    definitions: regions.filter((region): region is Definition => region.kind !== 'scope'),
    describe: createDescriber(lines, regions, surveyed),
    facts:
      grammar.graph &&
      factsOf({ root, survey: surveyed, outlined, lines, text: grammar.embedded ? source : lines.text }, grammar.graph),
  };
}
