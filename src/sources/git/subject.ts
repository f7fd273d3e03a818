// Which files, names and lines a question to the history is about.
import { languageWithExtension } from '../../chunking/languages';
import { roleOf } from '../../text/file-role';
import type { LineRange } from '../../text/passage';
import { termsOf } from '../../text/words';
import type { Inquiry } from './inquiry';
import { linesOf, textOnDisk } from './patches';

export interface Place {
  /** A file or a folder. */
  path: string;
  lines?: LineRange;
}

export interface Subject {
  /** Those that the question names, and that are indexed. */
  places: Place[];
  /** Words that look like the paths of files which are not there now. */
  lostFiles: string[];
  /** Quotations, and words that are written like code. */
  names: string[];
  /** All words that are no place, without their quotes. */
  words: string[];
}

/** Lines of a file as it is on disk, from 1. */
export interface Lines {
  path: string;
  lines: number[];
}

const MAX_PLACES = 5;
const MAX_LINES = 300;
const BEST_LINES = 3;
/** Another line is included too if it has this share of the best line's score. */
const NEARLY_AS_GOOD = 0.85;
const LIKE_CODE = /^[`"]|^--|[a-z\d][A-Z]|\w[_.:]+\w|^_|^[A-Z]{4,}$|^[A-Z]{2,}[a-z]{2}/;

export function roleOfFile(path: string) {
  return roleOf(path, languageWithExtension(path.slice(path.lastIndexOf('.') + 1))?.category ?? 'data');
}

export async function subjectIn({ question, code }: Inquiry): Promise<Subject> {
  const subject: Subject = { places: [], lostFiles: [], names: [], words: [] };
  const files = question.subject.length > 0 ? await code.files() : [];
  for (const written of question.subject) {
    const word = written.replace(/^[`"]|(?:\(\))?[`"]$/g, '');
    const [, path = '', from, to = from] = /^(?:\.?\/)?(.*?)\/?(?::(\d+)(?:-(\d+))?)?$/s.exec(word) ?? [];
    const paths = /[./]|^[`"]/.test(written) || files.includes(path) ? pathsLike(path, files) : [];
    const lines = from ? { startLine: Number(from), endLine: Number(to) } : undefined;
    subject.places.push(...paths.map((each) => ({ path: each, lines })));
    if (paths.length > 0) continue;
    const extension = /^[\w./-]+\.([a-z]\w*)$/.exec(path)?.[1];
    if (extension && languageWithExtension(extension)) subject.lostFiles.push(path);
    if (LIKE_CODE.test(written) && /\p{L}/u.test(word)) subject.names.push(word);
    subject.words.push(word);
  }
  const line = /\blines? (\d+)(?:(?:-| to )(\d+))?/i.exec(question.text);
  const [only] = subject.places;
  if (!line || !only) return subject;
  only.lines = { startLine: Number(line[1]), endLine: Number(line[2] ?? line[1]) };
  return { ...subject, words: subject.words.filter((word) => !line[0].includes(word)) };
}

/** The files or folders that end in a path. In a workspace of several folders, the path may start with this one's name. */
export function pathsLike(written: string, files: string[]): string[] {
  const found = new Set<string>();
  for (const file of files) {
    const at = `/${file}/`.indexOf(`/${written}/`);
    if (at >= 0) found.add(file.slice(0, at + written.length));
  }
  if (found.has(written)) return [written];
  const inner = written.slice(written.indexOf('/') + 1);
  return found.size === 0 && files.includes(inner) ? [inner] : [...found].slice(0, MAX_PLACES);
}

const numbersIn = ({ startLine, endLine }: LineRange) =>
  Array.from({ length: Math.min(MAX_LINES, endLine - startLine + 1) }, (_, at) => startLine + at);

/** The lines that were named; or a named definition; or the lines that fit the question's words best. */
export async function linesAsked(inquiry: Inquiry, { places, names, words }: Subject): Promise<Lines[]> {
  const { code, repository, question } = inquiry;
  const named: Candidate[] = [];
  for (const { path, lines } of places) {
    const all = linesOf((await textOnDisk(repository, path)) ?? '');
    const inRange = (line: number) => !lines || (line >= lines.startLine && line <= lines.endLine);
    for (const [at, text] of all.entries()) if (inRange(at + 1)) named.push({ path, line: at + 1, text, weight: 1 });
  }
  if (words.length === 0) return byFile(named.slice(0, MAX_LINES));
  const inPlaces = bestLines(named, words, question.isCertain);
  if (inPlaces.length > 0) return byFile(inPlaces);

  const [name] = words.length === 1 ? words : names.length === words.length ? names : [];
  const [definition] = name ? await code.definitions(name) : [];
  if (definition) return [{ path: definition.path, lines: numbersIn(definition) }];

  const { results } = await code.search(words.join(' '));
  const found = results.flatMap(({ path, startLine, text }, rank) => {
    const weight = (roleOfFile(path) === 'source' || roleOfFile(path) === 'data' ? 1 : 0.6) * 0.97 ** rank;
    return text.split('\n').map((line, at) => ({ path, line: startLine + at, text: line, weight }));
  });
  const best = bestLines(found, words, question.isCertain);
  return byFile(best.length > 0 ? best : named.slice(0, MAX_LINES));
}

interface Candidate {
  path: string;
  line: number;
  text: string;
  weight: number;
}

/**
 * The lines that match the words best. If the question may be about the code alone, a line must also have every number
 * that the question has.
 */
function bestLines(candidates: Candidate[], words: string[], isCertain: boolean): Candidate[] {
  const terms = [...new Set(termsOf(words.join(' ')))];
  const numbers = isCertain
    ? []
    : termsOf(words.filter((word) => /^\d/.test(word)).join(' ')).filter((term) => /^\d/.test(term));
  const lineTerms = candidates.map(({ text }) => new Set(termsOf(text)));
  const termWeights = terms.map((term) =>
    Math.log(2 + lineTerms.length / (1 + lineTerms.filter((own) => own.has(term)).length)),
  );
  const scored = candidates.map((candidate, at) => {
    const has = (term: string) => lineTerms[at]?.has(term) ?? false;
    // A value may stand on the line below its name.
    const isNear = (term: string) => lineTerms[at - 1]?.has(term) && candidates[at - 1]?.path === candidate.path;
    const matchWeight = terms.reduce(
      (sum, term, place) => sum + (termWeights[place] ?? 0) * (has(term) ? 1 : isNear(term) ? 0.3 : 0),
      0,
    );
    const covered = terms.filter((term) => has(term) || isNear(term)).length;
    const fits = terms.some(has) && numbers.every(has) && covered >= Math.min(2, terms.length);
    return { ...candidate, score: fits ? matchWeight * candidate.weight : 0 };
  });
  const ranked = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return ranked.slice(0, BEST_LINES).filter(({ score }) => score >= (ranked[0]?.score ?? 0) * NEARLY_AS_GOOD);
}

function byFile(candidates: Candidate[]): Lines[] {
  const paths = [...new Set(candidates.map(({ path }) => path))];
  return paths.map((path) => ({ path, lines: candidates.flatMap((each) => (each.path === path ? each.line : [])) }));
}
