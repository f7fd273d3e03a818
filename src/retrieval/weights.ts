import type { FileRole } from '../text/file-role';
import type { Query } from './query';

export type Weights = Record<string, number>;

const KEYWORDS: Weights = {
  body: 1,
  names: 0.3,
  file: 0.6,
  fileName: 0.3,
  fileNameWhole: 0.3,
  folder: 0.1,
  defines: 0.3,
  exact: 0.3,
  mentioned: 0.5,
  frame: 0.3,
  compound: 0.1,
  size: 0.1,
};

export function weightsOf(shape: Query['shape'], embeddedShare: number): Weights {
  return {
    ...KEYWORDS,
    ...(shape === 'symbol' && { defines: 1, exact: 1.5 }),
    vector: 0.6 * embeddedShare,
    fileVector: 0.6 * embeddedShare,
  };
}

const ROLE_FACTORS: Record<FileRole, number> = {
  source: 1,
  docs: 0.75,
  data: 0.7,
  test: 0.55,
  example: 0.6,
  history: 0.5,
  vendored: 0.6,
};

/** Words that show that a query is about files of a role, which then rank like source. */
const ABOUT: Partial<Record<FileRole, RegExp>> = {
  test: /\b(tests?|tested|testing|specs?|fixtures?|mocks?)\b|\btest_|\btest\p{Lu}/iu,
  example: /\b(examples?|samples?|demos?|benchmarks?)\b/i,
  history: /\b(changelog|release notes?|what's new|licen[cs]e|authors|which (version|release))\b/i,
  vendored: /\b(vendor(ed)?|third.party|generated (code|files?))\b/i,
  docs: /\b(docs?|documentation|readme|guide|tutorial|manual|install(ation)?|how (do|can|should) i|how to)\b/i,
};

export function roleFactorsOf(query: Query): Record<FileRole, number> {
  const [title = ''] = query.text.split('\n');
  const factors = { ...ROLE_FACTORS };
  for (const role of Object.keys(factors) as FileRole[]) if (ABOUT[role]?.test(title)) factors[role] = 1;
  return factors;
}
