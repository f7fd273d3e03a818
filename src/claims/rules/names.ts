// Whether the names, paths and quotations of a sentence stand in its sources, and members belong to their types.
import { METHODS } from 'node:http';
import { isFunction, linesIn, type Defined, type Evidence, type Excerpt } from '../evidence';
import { linesSpelling, linesWith } from '../lines';
import { CONSTANT } from '../literals';
import { looksLikeCode, nameOf, partsOf, QUALIFIED_NAME, shown, type Mention } from '../sentence';
import { namesPath, exactWordsOf, type SourceWords } from '../source-words';

/** `excused`: it is not there, and need not be. A text is the reason why it should be. */
export type Presence = 'found' | 'excused' | { lack: string };

/** The parts of a message that are filled in at run time. */
const FILLED_IN = /\.{3}|…|\{[^}]*\}|<[^>]*>|%\w|\$\w+|\b\d+|\b[NX]\b|'[^']*'/;

/** A URL's path, a media type and a header with its value. Code often builds or parses these without spelling one out. */
const DATA_SHAPES = [/^\/[\w:{*<]/, /^(?:application|text|image|audio|video|multipart)\/[\w*]/, /^[A-Z]\w*(?:-\w+)+: /];

/** The names that a mention vouches for. The plain arguments of a call are the writer's to choose. */
export function namesOf({ sort, text, parts }: Mention): string[][] {
  if (sort !== 'expression') return parts.length > 0 ? [parts] : [];
  const code = text.replace(/"[^"]*"|'[^']*'/g, '""');
  const all = [...code.matchAll(new RegExp(String.raw`(?<![\d.])${QUALIFIED_NAME}(?=(\(|=(?!=)|:)?)`, 'gu'))].filter(
    ([name]) => !new RegExp(`^${CONSTANT}$`).test(name),
  );
  const telling = all.filter(([name, follows]) => follows ?? looksLikeCode(name));
  return (telling.length > 0 ? telling : all).map(([name]) => partsOf(name));
}

/** Whether a source bears on the mention at all. */
export function bearsOn(mention: Mention, excerpt: Excerpt): boolean {
  if (mention.term && isPlaceOf(mention, excerpt)) return true;
  if (mention.sort === 'string' || mention.sort === 'text')
    return quotes(mention.text, [excerpt.words]) || linesSpelling(mention.text, excerpt.lines).length > 0;
  if (mention.sort === 'number' || mention.sort === 'constant') return excerpt.words.find(mention.text).length > 0;
  return namesOf(mention).some((parts) => shows(parts.at(-1) ?? '', excerpt));
}

function isPlaceOf({ text }: Mention, { fullPath: path }: Excerpt): boolean {
  return namesPath(text, path) || (text.includes('/') && `/${path}`.includes(`/${text.replace(/^\.?\/|\/$/g, '')}/`));
}

function quotes(text: string, sources: SourceWords[]): boolean {
  const has = (piece: string) => sources.some((words) => words.find(piece, 'quotation').length > 0);
  const pieces = text.split(FILLED_IN).filter((piece) => exactWordsOf(piece).length > 0);
  // A number in a message is filled in. In `utf-16` it is the very point.
  return has(text) || (/\s/.test(text) && pieces.length > 0 && pieces.every(has));
}

function shows(name: string, { words, definitions, passage, lines }: Excerpt): boolean {
  const around = [...definitions.flatMap((each) => [each.name, ...each.container]), passage.within ?? ''];
  if (words.find(name).length > 0 || around.flatMap(partsOf).includes(name)) return true;
  return lines.some(({ strings }) => strings.some((string) => string.toLowerCase() === name.toLowerCase()));
}

/** `sources` are all in which the mention may stand, and `told` is what else the writer knew. */
export function presenceOf(mention: Mention, sources: Excerpt[], told: SourceWords[], evidence: Evidence): Presence {
  const { sort, text, isExample } = mention;
  if (sources.some((source) => isPlaceOf(mention, source))) return 'found';
  const lack = { lack: `${shown(mention)} is not in the cited lines.` };
  const words = sources.map((source) => source.words);
  if (sort === 'number' || sort === 'constant')
    return sources.some((each) => bearsOn(mention, each)) ? 'found' : 'excused';
  if (sort === 'string' || sort === 'text' || sort === 'path') {
    if (quotes(text, words) || (/[-/]/.test(text) && linesSpelling(text, evidence.lines).length > 0)) return 'found';
    const inConstants = [...evidence.constants.values(), evidence.lines]
      .flat()
      .some((line) => line.text.includes(text));
    // `response.json` looks like a file.
    const isMember =
      sort === 'path' &&
      !text.includes('/') &&
      sources.some(
        (each) =>
          linesWith(nameOf(mention), each.lines, 'bare').length > 0 && each.words.mentions(mention.parts[0] ?? ''),
      );
    const shape = DATA_SHAPES.find((each) => each.test(text));
    const hasNoRival = shape && !evidence.lines.some(({ strings }) => strings.some((string) => shape.test(string)));
    return isExample || inConstants || isMember || (hasNoRival && sort === 'text' && evidence.cited.length > 0)
      ? 'excused'
      : lack;
  }
  const presences = namesOf(mention).map((parts) => presenceOfName(parts, sources, told, evidence));
  const lacking = presences.find((presence) => typeof presence === 'object');
  // "A `POST`" is one case of what the code does for all methods but some.
  const isCase =
    METHODS.includes(text) && /(?<!\b(?:into|to|as) )\ban? $/.test(evidence.sentence.outline.slice(0, mention.at));
  if (lacking) return isExample || isCase ? 'excused' : lacking;
  return presences.includes('found') ? 'found' : 'excused';
}

function presenceOfName(parts: string[], sources: Excerpt[], told: SourceWords[], evidence: Evidence): Presence {
  const [name = '', owner] = parts.toReversed();
  const [first = ''] = parts;
  const isShown = (word: string) => sources.some((source) => shows(word, source));
  if (sources.some(({ words }) => words.find(parts.join(' ')).length > 0)) return 'found';
  if (isShown(name)) return owner ? ownership(owner, name, sources, told, evidence) : 'found';

  const isStandard =
    sources.some(({ wellKnown }) => wellKnown.has(first)) &&
    !evidence.definitions.get(first)?.some(({ isType }) => isType);
  // A standard function explains other names. Alone, or in place of its neighbour, it is the claim itself.
  const isClaimed = owner && (isShown(first) || evidence.sentence.mentions.length === 1);
  if (isStandard && !isClaimed) return 'excused';
  const isModule = !owner && sources.some(({ passage }) => passage.path.split(/[/.]/).includes(name));
  const isInSameFunction = sources.some(({ definitions, file }) =>
    definitions.filter(isFunction).some((around) => linesWith(name, linesIn(file.lines, around)).length > 0),
  );
  if (isModule || isInSameFunction) return 'excused';
  const [elsewhere] = evidence.definitions.get(name) ?? [];
  const written = `\`${parts.join('.')}\``;
  if (evidence.isKnown && !evidence.written.has(name)) return { lack: `${written} is nowhere in the project.` };
  const hint = elsewhere ? ` \`${name}\` is defined at ${elsewhere.path}:${elsewhere.line}.` : '';
  return { lack: `${written} is not in the cited lines.${hint}` };
}

/** The cited lines have the name, but not behind this owner. */
function ownership(owner: string, name: string, sources: Excerpt[], told: SourceWords[], evidence: Evidence): Presence {
  const ownersHere = sources.flatMap(({ definitions }) =>
    definitions.flatMap((each) => (each.name === name && partsOf(each.container.at(-1) ?? '').at(-1)) || []),
  );
  if (ownersHere.includes(owner)) return 'found';
  const typesNamed = (type: string) => evidence.definitions.get(type)?.filter(({ isType }) => isType) ?? [];
  const types = typesNamed(owner);
  const belongsTo = (other: string) => ({ lack: `\`${name}\` belongs to \`${other}\` here, not to \`${owner}\`.` });
  if (types.length === 0) {
    const isInFile = sources.some(
      (source) =>
        shows(owner, source) || linesWith(owner, source.file.lines, 'text').length > 0 || source.wellKnown.has(owner),
    );
    // In lower case it is a module, or the writer's own word for an instance.
    if (!/^_*\p{Lu}/u.test(owner) || isInFile || told.some((words) => words.mentions(owner))) return 'found';
    if (evidence.written.has(owner)) return ownersHere[0] ? belongsTo(ownersHere[0]) : 'excused';
    return { lack: `\`${owner}\` is ${evidence.isKnown ? 'nowhere in the project' : 'not in the cited lines'}.` };
  }

  const isMember = evidence.members.has(`${owner}.${name}`);
  const derives = (some: Defined[], base: string) => some.some(({ ancestors }) => ancestors.includes(base));
  const [ownerHere] = ownersHere;
  if (ownerHere) {
    const isKin = ownersHere.some((each) => derives(types, each) || (isMember && derives(typesNamed(each), owner)));
    const isCalledToo = sources.some(({ lines }) =>
      lines.some(({ bare }) => new RegExp(String.raw`(?:\.|->|::)${name.replaceAll('$', '')}\(`).test(bare)),
    );
    return isKin || (isMember && (isCalledToo || types.some(({ kind }) => kind === 'interface')))
      ? 'found'
      : belongsTo(ownerHere);
  }
  if (isMember) return 'found';
  const other = evidence.definitions
    .get(name)
    ?.find(({ container }) => container.length > 0)
    ?.container.at(-1);
  return other && other !== owner && !types.some(({ hasOutsideBase }) => hasOutsideBase) ? belongsTo(other) : 'excused';
}
