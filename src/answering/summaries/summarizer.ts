// Has a model summarize the map from the bottom up: each part after those that it uses, and last the whole from its parts.
import type { MapPart, ProjectMap } from '../../engine/index';
import type { LineRange } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { Answer } from '../answer';
import type { CurrentFiles } from '../gather/current-files';
import type { Material } from '../gather/gather';
import { cutText, withoutRepeats } from '../gather/passages';
import { failedCheck, proseOf, type ShownSummary } from './summary';
import type { SummaryStore } from './summary-store';

export interface SummaryProgress {
  done: number;
  total: number;
  /** The name of the part that is being summarized. */
  name: string;
}

/** One cited and checked answer from the given material. */
type Write = (question: string, gather: () => Promise<Material>, signal?: AbortSignal) => Promise<Answer>;

interface Subject {
  id: string;
  name: string;
  fingerprint: string;
  places: (LineRange & { path: string })[];
  /** The parts whose summaries it builds on. */
  below: MapPart[];
}

const LINES = { ofSymbol: 40, ofSymbolInWhole: 12, ofDocs: 30 };
const LONGEST_QUOTED_SUMMARY = 300;
/**
 * The share of an overview's budget that summaries may take. The prompt allows a little more than this for the whole
 * project map.
 */
const OVERVIEW_SHARE = 0.15;

export class Summarizer {
  constructor(
    private readonly store: SummaryStore,
    private readonly files: CurrentFiles,
    private readonly write: Write,
  ) {}

  /** Returns the stored summaries of the map's level and of its parts, including stale ones. */
  async known(map: ProjectMap): Promise<ShownSummary[]> {
    const found = subjectsOf(map).map(async ({ id, fingerprint }) => {
      const summary = await this.store.get(id);
      return summary ? { ...summary, isStale: summary.fingerprint !== fingerprint } : [];
    });
    return (await Promise.all(found)).flat();
  }

  /**
   * Writes the summaries that are missing or stale, and stores each as it is done. Returns the answer that failed, if
   * one did.
   */
  async *summarize(map: ProjectMap, signal?: AbortSignal): AsyncGenerator<SummaryProgress, Answer | undefined> {
    const current = new Set((await this.known(map)).flatMap(({ id, isStale }) => (isStale ? [] : id)));
    const subjects = subjectsOf(map).filter(({ id }) => !current.has(id));
    for (const [done, subject] of subjects.entries()) {
      const { id, name, fingerprint } = subject;
      yield { done, total: subjects.length, name };
      const question = `In two or three cited sentences, without code blocks or lists: what is ${JSON.stringify(name)} in this project for, and which of its types or functions matter most?`;
      const answer = await this.write(question, () => this.materialOn(subject), signal);
      const { text, complete, citations, unmatched, model } = answer;
      if (signal?.aborted) return undefined;
      if (!complete || !text.trim() || !model) return answer;
      await this.store.set({ id, fingerprint, text, citations, unmatched, model: model.name });
    }
    return undefined;
  }

  /** For a question about the whole project, the current summaries go before its list of files. */
  async addToOverview(material: Material, budget: number, signal: AbortSignal): Promise<Material> {
    if (!material.map || (await this.store.isEmpty())) return material;
    const map = await this.files.index.map('', signal);
    let left = budget * OVERVIEW_SHARE;
    const rows = await this.summaryRowsOf([{ ...wholeOf(map), name: 'the project' }, ...map.parts]);
    const fitting = rows.filter((row) => (left -= estimateTokens(row)) >= 0);
    return { ...material, map: [...fitting, material.map].join('\n') };
  }

  private async materialOn({ places, below }: Subject): Promise<Material> {
    const read = await Promise.all(places.map(async (place) => (await this.files.read(place.path, place)) ?? []));
    const map = (await this.summaryRowsOf(below)).join('\n') || undefined;
    const notes = ['The sources are its main definitions and the start of its docs.'];
    return { attached: [], found: withoutRepeats(read.flat()), map, weak: false, notes, warnings: [] };
  }

  /** A row has no colon before a space, which in a prompt's project map would mark a file's path. */
  private async summaryRowsOf(subjects: Pick<Subject, 'id' | 'name' | 'fingerprint'>[]): Promise<string[]> {
    const rows = subjects.map(async ({ id, name, fingerprint }) => {
      const summary = await this.store.get(id);
      if (summary?.fingerprint !== fingerprint || failedCheck(summary)) return [];
      return `An earlier summary of ${name} says - ${cutText(proseOf(summary), LONGEST_QUOTED_SUMMARY)}`.replace(
        /:?\s+/g,
        ' ',
      );
    });
    return (await Promise.all(rows)).flat();
  }
}

const headOf = ({ path, startLine, endLine, line }: MapPart['symbols'][number], lines: number) => ({
  path,
  startLine,
  endLine: Math.min(endLine, line + lines),
});

const startOf = (path: string) => ({ path, startLine: 1, endLine: LINES.ofDocs });

function wholeOf({ levels, parts, readingOrder, fingerprint }: ProjectMap): Subject {
  const readme = readingOrder.filter(({ path }) => /readme[^/]*$/i.test(path)).map(({ path }) => startOf(path));
  const heads = parts
    .flatMap(({ symbols }) => symbols.slice(0, 1))
    .map((symbol) => headOf(symbol, LINES.ofSymbolInWhole));
  return { id: '', name: '', ...levels.at(-1), fingerprint, places: [...readme, ...heads], below: parts };
}

/**
 * Returns what to summarize, in the order of writing. Code that is too small for a box of its own on the map gets no
 * summary.
 */
function subjectsOf(map: ProjectMap): Subject[] {
  const parts = map.parts.filter(({ kind }) => kind !== 'rest');
  const dependenciesOf = (part: MapPart) =>
    parts.filter(({ id }) => map.dependencies.some(({ from, to, isMain }) => isMain && from === part.id && to === id));
  // The main arrows have no cycle.
  const dependenciesFirst = (part: MapPart): MapPart[] => [...dependenciesOf(part).flatMap(dependenciesFirst), part];
  const subjects = [...new Set(parts.flatMap(dependenciesFirst))].map((part): Subject => {
    const { id, name, fingerprint, symbols, docs, place } = part;
    const code = symbols.length > 0 ? symbols.map((symbol) => headOf(symbol, LINES.ofSymbol)) : [startOf(place.path)];
    return { id, name, fingerprint, places: [...code, ...docs.slice(0, 1).map(startOf)], below: dependenciesOf(part) };
  });
  return parts.length > 0 ? [...subjects, wholeOf(map)] : [];
}
