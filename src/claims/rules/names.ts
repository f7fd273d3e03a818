// Whether the names, paths and quotations of a sentence stand in its sources, and members belong to their types.
import { METHODS } from 'node:http';
import { isFunction, linesIn, type ProjectDefinition, type Evidence, type Excerpt } from '../evidence';
import { linesSpelling, linesWith } from '../lines';
import { CONSTANT } from '../literals';
import { looksLikeCode, nameOf, partsOf, QUALIFIED_NAME, shown, type Mention } from '../sentence';
import { namesPath, exactWordsOf, type SourceWords } from '../source-words';

/**
 * `excused`: the mention is not in the sources, and need not be. An object means that it is missing, and holds the
 * reason to report.
 */
export type Presence = 'found' | 'excused' | { lack: string };

/** The parts of a message that are filled in at run time. */
const FILLED_IN = /\.{3}|…|\{[^}]*\}|<[^>]*>|%\w|\$\w+|\b\d+|\b[NX]\b|'[^']*'/;

/** A URL's path, a media type and a header with its value. Code often builds or parses these without spelling one out. */
const DATA_SHAPES = [/^\/[\w:{*<]/, /^(?:application|text|image|audio|video|multipart)\/[\w*]/, /^[A-Z]\w*(?:-\w+)+: /];

/**
 * Returns the names in a mention that must exist in the code. A call's plain arguments are left out, as the writer may
 * choose them.
 */
export function namesOf({ kind, text, parts }: Mention): string[][] {
  if (kind !== 'expression') return parts.length > 0 ? [parts] : [];
  const code = text.replace(/"[^"]*"|'[^']*'/g, '""');
  const all = [...code.matchAll(new RegExp(String.raw`(?<![\d.])${QUALIFIED_NAME}(?=(\(|=(?!=)|:)?)`, 'gu'))].filter(
    ([name]) => !new RegExp(`^${CONSTANT}$`).test(name),
  );
  const codeLike = all.filter(([name, follows]) => follows ?? looksLikeCode(name));
  return (codeLike.length > 0 ? codeLike : all).map(([name]) => partsOf(name));
}

/** Whether a source has the mention or its last name, or is the path that the mention names. */
export function containsMention(mention: Mention, excerpt: Excerpt): boolean {
  if (mention.term && isPlaceOf(mention, excerpt)) return true;
  if (mention.kind === 'string' || mention.kind === 'text')
    return hasQuotation(mention.text, [excerpt.words]) || linesSpelling(mention.text, excerpt.lines).length > 0;
  if (mention.kind === 'number' || mention.kind === 'constant') return excerpt.words.find(mention.text).length > 0;
  return namesOf(mention).some((parts) => hasName(parts.at(-1) ?? '', excerpt));
}

function isPlaceOf({ text }: Mention, { fullPath: path }: Excerpt): boolean {
  return namesPath(text, path) || (text.includes('/') && `/${path}`.includes(`/${text.replace(/^\.?\/|\/$/g, '')}/`));
}

function hasQuotation(text: string, sources: SourceWords[]): boolean {
  const has = (piece: string) => sources.some((words) => words.find(piece, 'quotation').length > 0);
  const pieces = text.split(FILLED_IN).filter((piece) => exactWordsOf(piece).length > 0);
  // Only a text with spaces is a message whose numbers are filled in at run time. In `utf-16` the number must match.
  return has(text) || (/\s/.test(text) && pieces.length > 0 && pieces.every(has));
}

function hasName(name: string, { words, definitions, passage, lines }: Excerpt): boolean {
  const around = [...definitions.flatMap((each) => [each.name, ...each.container]), passage.within ?? ''];
  if (words.find(name).length > 0 || around.flatMap(partsOf).includes(name)) return true;
  return lines.some(({ strings }) => strings.some((string) => string.toLowerCase() === name.toLowerCase()));
}

/** `sources` are all in which the mention may stand, and `told` is what else the writer knew. */
export function presenceOf(
  mention: Mention,
  sources: Excerpt[],
  knownWords: SourceWords[],
  evidence: Evidence,
): Presence {
  const { kind, text, isExample } = mention;
  if (sources.some((source) => isPlaceOf(mention, source))) return 'found';
  const lack = { lack: `${shown(mention)} is not in the cited lines.` };
  const words = sources.map((source) => source.words);
  if (kind === 'number' || kind === 'constant')
    return sources.some((each) => containsMention(mention, each)) ? 'found' : 'excused';
  if (kind === 'string' || kind === 'text' || kind === 'path') {
    if (hasQuotation(text, words) || (/[-/]/.test(text) && linesSpelling(text, evidence.lines).length > 0))
      return 'found';
    const inConstants = [...evidence.constants.values(), evidence.lines]
      .flat()
      .some((line) => line.text.includes(text));
    // `response.json` looks like a file.
    const isMember =
      kind === 'path' &&
      !text.includes('/') &&
      sources.some(
        (each) =>
          linesWith(nameOf(mention), each.lines, 'bare').length > 0 && each.words.mentions(mention.parts[0] ?? ''),
      );
    const shape = DATA_SHAPES.find((each) => each.test(text));
    const hasNoSimilarString =
      shape && !evidence.lines.some(({ strings }) => strings.some((string) => shape.test(string)));
    return isExample || inConstants || isMember || (hasNoSimilarString && kind === 'text' && evidence.cited.length > 0)
      ? 'excused'
      : lack;
  }
  const presences = namesOf(mention).map((parts) => presenceOfName(parts, sources, knownWords, evidence));
  const lacking = presences.find((presence) => typeof presence === 'object');
  // "A `POST`" may be one example of what the code does for most HTTP methods, so the code need not name it.
  const isExampleMethod =
    METHODS.includes(text) && /(?<!\b(?:into|to|as) )\ban? $/.test(evidence.sentence.template.slice(0, mention.at));
  if (lacking) return isExample || isExampleMethod ? 'excused' : lacking;
  return presences.includes('found') ? 'found' : 'excused';
}

function presenceOfName(parts: string[], sources: Excerpt[], knownWords: SourceWords[], evidence: Evidence): Presence {
  const [name = '', owner] = parts.toReversed();
  const [first = ''] = parts;
  const isShown = (word: string) => sources.some((source) => hasName(word, source));
  if (sources.some(({ words }) => words.find(parts.join(' ')).length > 0)) return 'found';
  if (isShown(name)) return owner ? presenceOfMember(owner, name, sources, knownWords, evidence) : 'found';

  const isStandard =
    sources.some(({ wellKnown }) => wellKnown.has(first)) &&
    !evidence.definitions.get(first)?.some(({ isType }) => isType);
  // A function of the standard library is often named only to explain other names, and need not be in the source. It
  // must be there if it is the only mention, or if the source uses its module.
  const isClaimed = owner && (isShown(first) || evidence.sentence.mentions.length === 1);
  if (isStandard && !isClaimed) return 'excused';
  const isModule = !owner && sources.some(({ passage }) => passage.path.split(/[/.]/).includes(name));
  const isInSameFunction = sources.some(({ definitions, file }) =>
    definitions.filter(isFunction).some((around) => linesWith(name, linesIn(file.lines, around)).length > 0),
  );
  if (isModule || isInSameFunction) return 'excused';
  const [elsewhere] = evidence.definitions.get(name) ?? [];
  const written = `\`${parts.join('.')}\``;
  if (evidence.hasCompleteIndex && !evidence.occurringNames.has(name))
    return { lack: `${written} is nowhere in the project.` };
  const hint = elsewhere ? ` \`${name}\` is defined at ${elsewhere.path}:${elsewhere.line}.` : '';
  return { lack: `${written} is not in the cited lines.${hint}` };
}

/** Checks that `name` belongs to `owner`, where the cited lines have the name but not as `owner.name`. */
function presenceOfMember(
  owner: string,
  name: string,
  sources: Excerpt[],
  knownWords: SourceWords[],
  evidence: Evidence,
): Presence {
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
        hasName(owner, source) || linesWith(owner, source.file.lines, 'text').length > 0 || source.wellKnown.has(owner),
    );
    // In lower case it is a module, or the writer's own word for an instance.
    if (!/^_*\p{Lu}/u.test(owner) || isInFile || knownWords.some((words) => words.mentions(owner))) return 'found';
    if (evidence.occurringNames.has(owner)) return ownersHere[0] ? belongsTo(ownersHere[0]) : 'excused';
    return {
      lack: `\`${owner}\` is ${evidence.hasCompleteIndex ? 'nowhere in the project' : 'not in the cited lines'}.`,
    };
  }

  const isMember = evidence.members.has(`${owner}.${name}`);
  const derives = (some: ProjectDefinition[], base: string) => some.some(({ ancestors }) => ancestors.includes(base));
  const [ownerHere] = ownersHere;
  if (ownerHere) {
    const isRelatedType = ownersHere.some(
      (each) => derives(types, each) || (isMember && derives(typesNamed(each), owner)),
    );
    const isCalledToo = sources.some(({ lines }) =>
      lines.some(({ bare }) => new RegExp(String.raw`(?:\.|->|::)${name.replaceAll('$', '')}\(`).test(bare)),
    );
    return isRelatedType || (isMember && (isCalledToo || types.some(({ kind }) => kind === 'interface')))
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
