// A claim's words, with each name and value replaced by a numbered slot, so that patterns can read its grammar.
import type { Claim, Term } from './claim';
import { CONSTANT, NUMBER } from './literals';

export interface Mention {
  /** `text` is a piece of data such as `set-cookie`; `expression` is any other code. */
  kind: 'name' | 'expression' | 'path' | 'text' | 'string' | 'number' | 'constant';
  /** Without its quotes. */
  text: string;
  /** The parts of a qualified name, or of the function that an expression calls: `Session`, `send`. */
  parts: string[];
  /** Where its slot stands in the template. */
  at: number;
  /** It illustrates, and need not stand in the code. */
  isExample: boolean;
  term?: Term;
}

export interface Sentence {
  /** The sentence in lower case, with a slot for each mention: `⟦0⟧ calls ⟦1⟧ twice`. */
  template: string;
  /** As it was written, without its mentions. */
  prose: string;
  mentions: Mention[];
}

export const SLOT = String.raw`⟦\d+⟧`;
/** `⟦1⟧, ⟦2⟧ and ⟦3⟧` */
export const SLOTS = String.raw`${SLOT}(?:(?:,? (?:and|or) |, |/)(?:an? |the )?${SLOT})*`;

const IDENTIFIER = String.raw`[$@]{0,2}[\p{L}_][\p{L}\d_$]*`;
export const QUALIFIED_NAME = String.raw`${IDENTIFIER}(?:(?:\??\.|::|#|->|\\)${IDENTIFIER})*`;
const NAME = new RegExp(String.raw`^(?:[*&:#]{1,2}|\\(?=[A-Z]))?(${QUALIFIED_NAME})[?!]?(?:\((?:\.{3}|…)?\))?$`, 'u');
const CALL = new RegExp(String.raw`^(?:new |await )?(${QUALIFIED_NAME})!?\(.*\)$`, 'u');
const HEADER = /^[A-Z]\w*(?:-\w+)+: \S/;
/** Matches the values that `findTerms` does not find: short or single-quoted strings, numbers and truth values. */
const LOOSE_VALUE = new RegExp(
  [
    String.raw`\x60(["'])([^\p{L}\d\x60]{1,8}?)\1\x60`,
    String.raw`(?<![\p{L}\d"'])(["'])([^"'\x60\n]{1,60})\3(?![\p{L}\d])`,
    String.raw`(?<![\p{L}\d_./#]|[\p{L}]-)(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?=(?:ms|s|[KMG]i?B)?(?![\p{L}\d_]|\.\d))`,
    String.raw`\b(?:[Tt]rue|[Ff]alse|None|nil|null)\b(?! of)`,
  ].join('|'),
  'gu',
);
/** Matches the words before a number that is only a label: of a part of the text itself, a standard or a version. */
const LABELS_NUMBER =
  /(?:\b(?:lines?|steps?|sources?|rfc|pep|iso|version|issue|section|[A-Z][a-z]+) (?:\d+ ?(?:-|–|to|and) ?)?|^\s*)$/;

const EXAMPLE_LIST = new RegExp(
  String.raw`\((?:say|like|such as|e\.g\.|for example)[^)]*|\b(?:such as|for example|for instance|e\.g\.|like|say|as in),? (?:[\w-]+ ){0,3}${SLOTS}(?: (?:to|into|becomes|gives|as|for) ${SLOTS})?`,
  'g',
);
const ILLUSTRATION =
  /\b(?:so|which is why|which means|meaning|you (?:can|could|may)|(?:for example|for instance|e\.g\.)(?! ⟦\d+⟧,))[, ]/;
const PLACEHOLDER =
  /\b(?:[Ff]oo|[Bb]az|qux|xyz)|^bar$|XXX|\b(?:[Mm]y|[Yy]our|[Ss]ome)(?:[A-Z_-]|app)|example\.|^<[\w -]+>$|^\{\w+\}$|^[A-Za-z]$/;

export const looksLikeCode = (word: string) => /[A-Za-z\d]_+[A-Za-z\d]|[a-z\d][A-Z]|[A-Z]{2}[a-z]{3}|::/.test(word);

export const partsOf = (name: string) => name.match(/[\p{L}_][\p{L}\d_$]*/gu) ?? [];

function readTerm({ kind, text }: Term, defined: string[]): Pick<Mention, 'kind' | 'text' | 'parts'> {
  const quoted = /^(["'])((?:(?!\1).)*)\1$/.exec(text)?.[2];
  if (kind === 'quotation' || quoted !== undefined) return { kind: 'string', text: quoted ?? text, parts: [] };
  if (new RegExp(`^-?${NUMBER}$`).test(text)) return { kind: 'number', text, parts: [] };
  if (new RegExp(`^${CONSTANT}$`).test(text)) return { kind: 'constant', text, parts: [] };
  const name = NAME.exec(text)?.[1];
  const marked = name && /\w+[?!](?=\(|$)/.exec(text)?.[0];
  if (marked && defined.includes(marked)) return { kind: 'name', text, parts: [...partsOf(name).slice(0, -1), marked] };
  if (kind === 'path' || name) return { kind: kind === 'path' ? kind : 'name', text, parts: partsOf(name ?? '') };
  if (!/[\s()[\]=]/.test(text) || HEADER.test(text)) return { kind: 'text', text, parts: [] };
  return { kind: 'expression', text, parts: partsOf(CALL.exec(text)?.[1] ?? '') };
}

/**
 * `defined` are the names that the cited files define. They decide whether `save!` is a name of its own, or `save`
 * followed by punctuation.
 */
export function readSentence({ text, terms }: Pick<Claim, 'text' | 'terms'>, defined: string[]): Sentence {
  const found: (Term & { mention: Omit<Mention, 'at' | 'isExample'> })[] = terms.map((term) => ({
    ...term,
    mention: { ...readTerm(term, defined), term },
  }));
  let rest = text.replace(/[⟦⟧]/g, ' ').replace(/(```|~~~)[^]*?(?:\1|$)/g, (block) => ' '.repeat(block.length));
  for (const { start, end } of terms) {
    const margin = Number(start > 0 && /["“`]/.test(text[start - 1] ?? ''));
    rest = rest.slice(0, start - margin) + ' '.repeat(end - start + 2 * margin) + rest.slice(end + margin);
  }
  for (const { 0: whole, 2: marks, 4: quoted, 5: number, index: start } of rest.matchAll(LOOSE_VALUE)) {
    if (number && LABELS_NUMBER.test(text.slice(Math.max(0, start - 30), start))) continue;
    const kind = number ? 'number' : (marks ?? quoted) ? 'string' : 'constant';
    const mention = { kind, text: marks ?? quoted ?? whole.replaceAll(',', ''), parts: [] } satisfies Partial<Mention>;
    found.push({ kind: 'code', text: whole, start, end: start + whole.length, mention });
  }

  const sentence: Sentence = { template: '', prose: '', mentions: [] };
  const addProse = (words: string) => {
    sentence.prose += ` ${words}`;
    sentence.template = (
      sentence.template +
      words
        .toLowerCase()
        .replace(/[`*"“”]/g, '')
        .replace(/’/g, "'")
    )
      .replace(/\s+/g, ' ')
      .replace(/^ ?(?:[-+>] |\d+[.)] )?/, '');
  };
  let copied = 0;
  for (const { start, end, mention } of found.sort((a, b) => a.start - b.start)) {
    addProse(text.slice(copied, start).replace(/[⟦⟧]/g, ' '));
    const at = sentence.template.length;
    sentence.template += `⟦${sentence.mentions.length}⟧`;
    sentence.mentions.push({ ...mention, at, isExample: PLACEHOLDER.test(mention.text) });
    copied = end;
  }
  addProse(text.slice(copied).replace(/[⟦⟧]/g, ' '));
  sentence.template = sentence.template.replace(/[\s.()[\]]*$/, '');
  markExamples(sentence);
  return sentence;
}

function markExamples(sentence: Sentence): void {
  for (const [list] of sentence.template.matchAll(EXAMPLE_LIST))
    for (const mention of mentionsIn(list, sentence)) mention.isExample = true;
  // Mentions after "so" are made-up examples of the effect. A member of a class is meant literally even there.
  const from = ILLUSTRATION.exec(sentence.template)?.index ?? Infinity;
  // A sentence that opens with "So" draws a conclusion, and means all its names.
  const isConclusion = sentence.template.startsWith('so') && from === 0;
  for (const mention of sentence.mentions) {
    const isMember = mention.parts.length > 1 && /^[A-Z]/.test(mention.text);
    const isMeant = mention.kind === 'name' && (isMember || isConclusion);
    if (mention.at > from && !isMeant) mention.isExample = true;
  }
}

/** The mentions whose slots stand in a piece of the template. */
export function mentionsIn(piece: string | undefined, { mentions }: Sentence): Mention[] {
  return [...(piece ?? '').matchAll(/⟦(\d+)⟧/g)].flatMap(([, number]) => mentions[Number(number)] ?? []);
}

export const nameOf = ({ parts }: Mention) => parts.at(-1) ?? '';
export const shown = ({ text }: Mention) => `\`${text.replaceAll('`', "'")}\``;

export const CONDITION_WORD = /\b(?:when|whenever|if|unless|while|until|once|where|without|except|otherwise|only)\b/;
export const NEGATION = /\b(?:not|never|no|nor|neither|nothing|cannot|without|instead of|rather than)\b|n't\b/;

/** The template from the last comma or conjunction up to a place. */
export function clauseBefore({ template }: Sentence, at: number): string {
  return (
    template
      .slice(0, at)
      .split(/[;:]|, (?!⟦)| but /)
      .at(-1) ?? ''
  );
}
