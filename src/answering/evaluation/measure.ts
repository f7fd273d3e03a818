import { MAX_LINES } from '../../claims/pinpoint';
import type { Answer, Citation } from '../answer';
import type { Assistant } from '../assistant';
import { isFailure, markOf } from '../citations/findings';
import { linkOf } from '../citations/source-list';

/** How English answers say that the sources lack the answer. */
const DECLINES =
  /\b(?:sources?|context|passages?|code|files?) (?:provided |given |shown )?(?:do(?:es)? ?n[o'’]t|lacks?) (?:contain|show|include|mention|say|cover|provide|answer|information)|\b(?:I (?:can ?not|can['’]t|could ?n[o'’]t|do ?n[o'’]t)|unable to) (?:find|answer|tell|determine|know|see)|\b(?:no|not enough) information/i;

export interface AnswerMeasures {
  questions: number;
  /** Questions that a model answered. The shares are of these. */
  answered: number;
  citations: number;
  /** The share of all citations that matched. Undefined if there are no citations. */
  matchedShare?: number;
  /**
   * Also shares of all citations, in this order: a fact was confirmed; the code says otherwise; any failure,
   * contradictions included; nothing could be settled.
   */
  confirmedShare?: number;
  contradictedShare?: number;
  flaggedShare?: number;
  uncheckedShare?: number;
  /** Of the valid citations, those whose link has at most 8 lines. */
  pinpointedShare?: number;
  /** Answers that cite nothing, or that open by saying that the sources lack the answer. Undefined without answers. */
  refusalShare?: number;
  /** Why no model answered the others, each reason once. */
  failures: string[];
}

export function isRefusal({ text, citations }: Pick<Answer, 'text' | 'citations'>): boolean {
  return citations.length === 0 || DECLINES.test(text.split(/(?<=[.!?])\s/, 1)[0] ?? '');
}

/** Asks each question anew, one after the other. */
export async function measureAnswers(
  assistant: Assistant,
  questions: string[],
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (done: number) => void } = {},
): Promise<AnswerMeasures> {
  const answers: Answer[] = [];
  for (const text of questions) {
    for await (const event of assistant.ask({ text }, { fresh: true, signal })) {
      if (event.type === 'done') answers.push(event.answer);
    }
    signal?.throwIfAborted();
    onProgress?.(answers.length);
  }
  const written = answers.filter(({ mode, text }) => mode === 'model' && text);
  const citations = written.flatMap((answer) => answer.citations);
  const share = (part: unknown[], whole: unknown[]) => (whole.length > 0 ? part.length / whole.length : undefined);
  const shareWith = (test: (citation: Citation) => boolean) => share(citations.filter(test), citations);
  const links = citations.filter(({ check }) => check !== 'invalid').map(linkOf);
  const failures = answers
    .filter((answer) => !written.includes(answer))
    .map(({ warnings, text }) => warnings.find(({ action }) => action)?.text ?? text);
  return {
    questions: questions.length,
    answered: written.length,
    citations: citations.length,
    matchedShare: shareWith(({ check }) => check === 'matched'),
    confirmedShare: shareWith(({ verdict }) => verdict === 'confirmed'),
    contradictedShare: shareWith(({ verdict }) => verdict === 'contradicted'),
    flaggedShare: shareWith((citation) => isFailure(markOf(citation))),
    uncheckedShare: shareWith(({ check }) => check === 'unchecked'),
    pinpointedShare: share(
      links.filter(({ startLine = 0, endLine = 0 }) => endLine - startLine < MAX_LINES),
      links,
    ),
    refusalShare: share(written.filter(isRefusal), written),
    failures: [...new Set(failures)],
  };
}
