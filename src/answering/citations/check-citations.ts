import type { LineRange, Passage } from '../../text/passage';
import type { Answer, Citation, Span, UnmatchedName } from '../answer';
import { findMarkers, type Marker } from './markers';
import { narrowest } from './narrow';
import { linesWithin } from '../gather/passages';
import { sentencesOf } from './sentences';
import { namesPath, SourceWords, wordsOf } from './source-words';
import { findTerms, type Term } from './terms';

type Checked = Pick<Answer, 'citations' | 'unmatched'>;

/** A marker's reference to one source, with the lines that it names. */
interface Reference extends Span {
  number: number;
  target?: { words: SourceWords; lines: LineRange };
}

/**
 * Looks for the names, paths and quotations of each sentence in the sources that it cites. A sentence that cites
 * nothing is held against all sources and `alsoKnown`, which is whatever else the model was told.
 */
export function checkCitations(text: string, sources: Passage[], alsoKnown = ''): Checked {
  const all = sources.map((source) => new SourceWords(source));
  const known = [...all, new SourceWords({ path: '', startLine: 1, endLine: 1, text: alsoKnown })];
  const markers = findMarkers(text);
  const allTerms = findTerms(text, markers);
  const checked: Checked = { citations: [], unmatched: [] };
  for (const sentence of sentencesOf(text, markers)) {
    const references = within(sentence, markers).flatMap((marker) => referencesOf(marker, all));
    const cited = references.flatMap(({ target }) => target?.words ?? []);
    // Without a citation, words in quotes are as often a manner of speaking.
    const terms = within(sentence, allTerms).filter(({ kind }) => cited.length > 0 || kind !== 'quotation');
    const missing = terms.filter((term) => !occurs(term, cited.length > 0 ? cited : known, known));
    const runs = runsOf(references, text);
    for (const reference of references) {
      const clause = clauseOf(reference, runs, sentence);
      checked.citations.push(judge(reference, { terms, missing, clause, prose: text.slice(clause.start, clause.end) }));
    }
    checked.unmatched.push(...missing.map(({ start, end, text: name }): UnmatchedName => ({ start, end, name })));
  }
  return checked;
}

function within<Item extends Span>({ start, end }: Span, items: Item[]): Item[] {
  return items.filter((item) => item.start >= start && item.start < end);
}

function referencesOf(marker: Marker, all: SourceWords[]): Reference[] {
  const { start, end } = marker;
  if ('sources' in marker) {
    return marker.sources.map((number) => {
      const words = all[number - 1];
      return { start, end, number, target: words && { words, lines: words.source } };
    });
  }
  const overlap = ({ source }: SourceWords) =>
    Math.min(source.endLine, marker.endLine) - Math.max(source.startLine, marker.startLine);
  const [words] = all
    .filter((candidate) => namesPath(marker.path, candidate.source.path) && overlap(candidate) >= 0)
    .sort((a, b) => overlap(b) - overlap(a));
  if (!words) return [{ start, end, number: 0 }];
  return [{ start, end, number: all.indexOf(words) + 1, target: { words, lines: linesWithin(words.source, marker) } }];
}

/** Markers that stand together, such as `[1], [2]`, make one run. */
function runsOf(references: Reference[], text: string): Span[] {
  const runs: Span[] = [];
  for (const { start, end } of references) {
    const last = runs.at(-1);
    if (last && /^[\s,;()[\]]*(?:and )?$/.test(text.slice(last.end, start))) last.end = end;
    else runs.push({ start, end });
  }
  return runs;
}

/** From the run of markers before this one to the end of its own run; the last run also takes what follows it. */
function clauseOf(reference: Reference, runs: Span[], sentence: Span): Span {
  const own = runs.findIndex(({ end }) => end >= reference.end);
  return { start: runs[own - 1]?.end ?? sentence.start, end: (runs[own + 1] && runs[own]?.end) ?? sentence.end };
}

/** Code need not stand in a source letter for letter: `send(request)` occurs if both names do. */
function occurs(term: Term, cited: SourceWords[], known: SourceWords[]): boolean {
  if (cited.some((words) => namesPath(term.text, words.source.path) || isFolderOf(term, words))) return true;
  const isCited = (text: string) => cited.some((words) => words.find(text, term.kind).length > 0);
  if (isCited(term.text)) return true;
  if (term.kind === 'path') return false;
  if (term.kind === 'quotation') return partsOf(term).every(isCited);
  const qualifiers = wordsOf(term.text.match(/\w+(?=(?:\.|::|#|->)[A-Za-z_])/g)?.join(' ') ?? '');
  const isKnown = (word: string) => qualifiers.includes(word) && known.some((words) => words.mentions(word));
  return partsOf(term).every((word) => isCited(word) || isKnown(word));
}

function isFolderOf({ text }: Term, { source }: SourceWords): boolean {
  return text.includes('/') && `/${source.path}`.includes(`/${text.replace(/^\.?\/|\/$/g, '')}/`);
}

function partsOf({ kind, text }: Term): string[] {
  if (kind === 'code') return wordsOf(text);
  return kind === 'quotation' ? text.split(/\.{3}|…/).filter((part) => wordsOf(part).length > 0) : [];
}

interface Claim {
  terms: Term[];
  missing: Term[];
  clause: Span;
  prose: string;
}

function judge({ start, end, number: source, target }: Reference, claim: Claim): Citation {
  if (!target) return { source, check: 'invalid', start, end };
  const { words, lines } = target;
  const cite = (check: Citation['check'], { startLine, endLine } = lines): Citation => {
    return { source, check, path: words.source.path, startLine, endLine, start, end };
  };
  if (within(claim.clause, claim.missing).length > 0) return cite('unmatched');
  const own = within(claim.clause, claim.terms);
  const terms = own.length > 0 ? own : claim.terms.filter((term) => !claim.missing.includes(term));
  const places = terms.flatMap((term) => placesOf(term, words));
  if (places.length > 0) return cite('matched', narrowest(places, lines, words.source, claim.prose));
  if (terms.some((term) => namesPath(term.text, words.source.path) || isFolderOf(term, words))) return cite('matched');
  return cite(own.length > 0 ? 'unmatched' : 'unchecked');
}

/** For each thing to be shown, the places that would show it. */
function placesOf(term: Term, words: SourceWords): LineRange[][] {
  if (namesPath(term.text, words.source.path)) return [];
  const whole = words.find(term.text, term.kind);
  if (whole.length > 0) return [whole];
  return partsOf(term)
    .map((part) => words.find(part, term.kind))
    .filter((places) => places.length > 0);
}

/** What a reader should know of the check, a sentence each. */
export function findingsOf(text: string, { citations, unmatched }: Checked): string[] {
  const list = (items: string[]) => [...new Set(items)].slice(0, 8).join(', ');
  const invalid = citations
    .filter(({ check }) => check === 'invalid')
    .map(({ source, start, end }) => (source ? `[${source}]` : text.slice(start, end)));
  return [
    citations.length === 0 && 'This answer cites no source.',
    invalid.length > 0 && `Cited, but not among the sources: ${list(invalid)}.`,
    unmatched.length > 0 && `Not found in the cited sources: ${list(unmatched.map(({ name }) => name))}.`,
  ].filter((finding) => finding !== false);
}
