import type { FileRole } from '../../text/file-role';
import type { Query } from '../query/query';

/**
 * A score is multiplied by the factor of its file's role: `usual`, or `asked` when the query's first line matches
 * `about`. Tests, docs and changelogs repeat the words of the code that people are looking for.
 */
const ROLES: Record<FileRole, { usual: number; asked?: number; about?: RegExp }> = {
  source: { usual: 1 },
  docs: {
    usual: 0.75,
    asked: 1.1,
    about:
      /\b(docs|documented|documentation (say|on|about|for)|readme|guide|tutorial|manual|install(ation|ing)?|contribut\w+|how (do|can|should) (i|we)|how to|can i)\b/i,
  },
  data: {
    usual: 0.75,
    asked: 1,
    about: /\b(config\w*|settings?|dependenc(y|ies)|ci|workflows?|docker\w*|schemas?|ya?ml|toml|version)\b/i,
  },
  test: {
    usual: 0.55,
    asked: 1.05,
    about: /\b(tests?|tested|specs)\b|\btest_|\b[tT]est[A-Z]|[a-z]Tests?\b|\bTests?\b/,
  },
  example: { usual: 0.65, asked: 1.05, about: /\b(examples?|samples?|demos?|benchmarks?)\b/i },
  history: {
    usual: 0.5,
    asked: 1.1,
    about: /\b(changelog|release notes?|what's new|licen[cs]e|authors|(which|what) (version|release))\b/i,
  },
  vendored: { usual: 0.65, asked: 1, about: /\b(vendor(ed)?|third.party|generated (code|files?))\b/i },
};

export function roleFactorsOf(query: Query): Record<FileRole, number> {
  const [firstLine = ''] = query.text.split('\n');
  const factors = Object.entries(ROLES).map(([role, { usual, asked, about }]) => [
    role,
    about?.test(firstLine) ? asked : usual,
  ]);
  return Object.fromEntries(factors) as Record<FileRole, number>;
}
