import picomatch from 'picomatch';
import { languageNamed } from '../../chunking/languages';
import type { IndexedFile } from '../../store/records';

export interface Filter {
  name: string;
  value: string;
  negated: boolean;
  /** The words next to it in the query, unless those are filters too. */
  wordBefore?: string;
  wordAfter?: string;
}

type FilePredicate = (file: IndexedFile) => boolean;

const isTest: FilePredicate = (file) => file.role === 'test';
const isDocs: FilePredicate = (file) => file.category === 'prose' && !isTest(file);
const isCode: FilePredicate = (file) => file.category !== 'prose' && !isTest(file);
const KINDS = new Map(Object.entries({ code: isCode, docs: isDocs, doc: isDocs, tests: isTest, test: isTest }));

/** Part of a path, or a glob if it has a star. Brackets and question marks are common in real names, so they are text. */
function pathTest(value: string): FilePredicate {
  const wanted = value.toLowerCase().replace(/^\.\//, '/');
  if (!value.includes('*')) {
    const spellings = [wanted, wanted.replaceAll('\\', '/')];
    return (file) => spellings.some((spelling) => `/${file.path.toLowerCase()}`.includes(spelling));
  }
  const glob = wanted.startsWith('/') ? wanted.slice(1) : `**/${wanted}`;
  const matches = picomatch([glob, `${glob}/**`], { dot: true, nocase: true });
  return (file) => matches(file.path);
}

function testOf({ name, value }: Filter): FilePredicate | string {
  if (name === 'path') return pathTest(value);
  if (name === 'kind') return KINDS.get(value.toLowerCase()) ?? `"kind:${value}" is no kind. Use code, docs or tests.`;
  const languages = languageNamed(value);
  const extension = `.${value.toLowerCase()}`;
  return (file) =>
    languages.length > 0 ? languages.includes(file.language) : file.path.toLowerCase().endsWith(extension);
}

/** Values of one filter are alternatives; different filters must all hold. `problems` name the ones left out. */
export function fileTestOf(filters: Filter[]): { test?: FilePredicate; problems: string[] } {
  const problems: string[] = [];
  const groups = new Map<string, FilePredicate[]>();
  filters.forEach((filter, at) => {
    const test = testOf(filter);
    if (typeof test === 'string') problems.push(test);
    else if (filter.negated) groups.set(`not ${at}`, [(file) => !test(file)]);
    else groups.set(filter.name, [...(groups.get(filter.name) ?? []), test]);
  });
  const all = [...groups.values()];
  return { problems, test: all.length ? (file) => all.every((group) => group.some((test) => test(file))) : undefined };
}
