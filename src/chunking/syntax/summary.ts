const SUMMARY_LENGTH = 280;
/** Only the start of a comment is read. */
const READ_LENGTH = 2500;

const OPENING_MARKER =
  /^(?:\/\/+!?<?|\/\*+!?<?|\*+(?!\/)|#+[:']?|--(?:\[=*\[|-*)\s?[|^]?|\{-\s?\|?|=begin|=end|(?:~[sS]|[ruRU])?(?:"""|''')|")/;
const CLOSING_MARKER = /(?:\*\/|-\}|\]=*\]|"""|''')$/;
const LICENCE =
  /\bcopyright\b[^\n]{0,40}(?:\(c\)|©|\d{4})|\(c\) [A-Z\d]|SPDX-|\blicensed (?:under|to)\b|all rights reserved|permission is hereby granted|\b(?:MIT|BSD|Apache|GNU|Public)[ -](?:style )?licen[sc]e|copyright and license|software is provided/i;
const LEGAL =
  /copyright|\(c\)|©|licen[sc]e|warrant|permission|redistribut|endorse|liab(?:le|ility)|all rights|is part of|https?:/i;
const PRAGMA =
  /^(?:!\/|-\*-|eslint|tslint|prettier-|biome-|jshint|istanbul |c8 |@ts-|<reference |noqa|type: |pylint:|pyright:|mypy:|ruff:|flake8:|fmt: |isort:|pragma|nolint|NOLINT|NOSONAR|clang-format|IWYU|go:\w|\+build|rubocop:|frozen_string_literal|(?:en)?coding[:=]|:nodoc:|shellcheck |swiftlint:|phpcs:|ignore(?:_for_file)?:|#?(?:end)?region\b|namespace\b ?[\w:]*$|\{?@inheritdoc\}?|[A-Z\d_]+$|#?__PURE__|@__)/;
/** Where a comment turns from prose to reference. */
const DETAILS =
  /^(?:[@\\](?!brief|desc|summary|file\b)\w|:(?:param|type|returns?|rtype|raises?|arg)\b|(?:Args|Arguments|Parameters|Params|Returns|Raises|Yields|Attributes|Examples?|Usage|See Also):?$|- (?:Parameters?|Returns|Throws)\b|#+ (?:Examples?|Panics|Errors|Safety)|<(?:param|returns|typeparam|exception|example|pre)\b|```|>>>|\.\. [\w-]+::)/;
const CODE = /(?:[{}]|[)\]];|= .*;)$/;

/** The prose of one comment, as sentences. A licence or a pragma has none. */
export function sentencesOf(comment: string): string[] {
  const start = comment.slice(0, READ_LENGTH);
  // A file's description often follows its licence within one comment.
  const paragraphs = LICENCE.test(start)
    ? start.split(/\n[^\p{L}\n]*(?=\n)/u).filter((each) => !LEGAL.test(each))
    : [start];
  let prose = '';
  for (const raw of paragraphs.join('\n').split('\n')) {
    const line = raw.trim().replace(CLOSING_MARKER, '').replace(OPENING_MARKER, '').trim();
    if (DETAILS.test(line) && !PRAGMA.test(line)) break;
    const isProse = /\p{L}/u.test(line) && !PRAGMA.test(line) && !CODE.test(withoutMarkup(line));
    prose += isProse ? `${line} ` : '\n';
    if (prose.length > 2 * SUMMARY_LENGTH) break;
  }
  return withoutMarkup(prose)
    .split(/\n|(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc|vs)\.) (?![a-z]\b)|(?<=。)/)
    .map((sentence) => sentence.replace(/\s+/g, ' ').trim())
    .filter((sentence) => /\p{L}{2}/u.test(sentence));
}

function withoutMarkup(text: string): string {
  return text
    .replace(/\{@\w+ #?([^{}]*)\}/g, '$1')
    .replace(/<(?:see|paramref) \w+="([^"]*)" ?\/>/g, '$1')
    .replace(
      /\]\([^()\s]*\)|https?:\/\/\S+|<\/?(?:summary|remarks|para|p|b|i|em|c|code|tt|ul|li|br) ?\/?>|[@\\](?:brief|description|desc|summary|file)\b|:[a-z:]+:(?=`)|[-=*#~/]{3,}/g,
      ' ',
    )
    .replace(/[`[\]]/g, '');
}

/** The first sentence of each comment, then the second and third, as far as there is room. Earlier comments go first. */
export function summarise(comments: string[][]): string {
  const taken = comments.map((): string[] => []);
  const seen = new Set<string>();
  let room = SUMMARY_LENGTH;
  for (let round = 0; round < 3; round++) {
    comments.forEach((sentences, index) => {
      const sentence = sentences[round];
      if (!sentence || seen.has(sentence) || taken[index]?.length !== round || (seen.size && sentence.length > room))
        return;
      taken[index]?.push(
        sentence.length > room ? sentence.slice(0, room).replace(/ \S*$|[\ud800-\udbff]$/, '') : sentence,
      );
      seen.add(sentence);
      room -= sentence.length + 1;
    });
  }
  return taken.flat().join(' ');
}
