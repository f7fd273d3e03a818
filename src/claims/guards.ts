// Finds the conditions under which a line runs. Blocks are recognized by indentation, which works for formatted code in
// any language.
import { codeOf, indentOf, isCode, statementFrom, statementOf, wholeWord, type Line } from './lines';

export interface Guard {
  line: Line;
  condition: string;
  /** The line runs where the condition does not hold: in an `else`, or after an early exit. */
  isInverted: boolean;
}

const BRANCH = /^\s*(?:\}\s*)?(?:else\s*if|elif|elsif|elseif|if|unless|while|case|when|catch|except|rescue)\b/;
const LATER_BRANCH = /^\s*(?:\}\s*)?(?:else|elif|elsif|elseif)\b/;
const MODIFIER = /\S\s+((?:if|unless)\s.*?)(?:\belse\s+(\S+).*)?$/;
const EXIT = /^\s*(?:return|continue|break|next|raise|throw|panic)\b/;
const FARTHEST_GUARD = 200;

const guardAt = (line: Line, isInverted: boolean): Guard => {
  const condition = codeOf(statementFrom(line));
  return { line, condition, isInverted: isInverted !== /^\s*unless\b/.test(condition) };
};

/**
 * Reads a trailing condition, as in `x if c else None` and Ruby's `x unless c`. If both arms do something, the line
 * runs either way and has no guard.
 */
function modifierOf(line: Line): Guard[] {
  const [, condition, otherwise] = (!BRANCH.test(line.code) && MODIFIER.exec(line.code)) || [];
  if (!condition || (otherwise && otherwise !== 'None')) return [];
  return [{ line, condition, isInverted: condition.startsWith('unless') }];
}

/** Returns the conditions that guard a line, innermost first. */
export function guardsOf(line: Line): Guard[] {
  const [first = line] = statementOf(line);
  const guards = modifierOf(line);
  const isOneLiner = BRANCH.test(first.code) && /\)\s*\{?\s*(?:return|throw|continue|break)\b/.test(first.bare);
  if (isOneLiner) guards.push(guardAt(first, false));
  let indent = indentOf(first);
  let isInChain = LATER_BRANCH.test(first.code);
  /** The last line of the block that was passed on the way up. */
  let blockEnd: Line | undefined;
  for (let above = first.previous; above && first.number - above.number < FARTHEST_GUARD; above = above.previous) {
    if (!isCode(above) || /^\s*(?:[)\]]|[{}]\s*$|end\s*$)/.test(above.code)) continue;
    if (indentOf(above) > indent) {
      blockEnd ??= above;
      continue;
    }
    const isAround = indentOf(above) < indent;
    const exits = blockEnd && EXIT.test(codeOf(statementOf(blockEnd)));
    if (BRANCH.test(above.code) && (isAround || isInChain || (exits && /^\s*(?:if|unless)\b/.test(above.code))))
      guards.push(guardAt(above, !isAround));
    else if (!isAround && EXIT.test(above.code))
      guards.push(...modifierOf(above).map((guard) => ({ ...guard, isInverted: !guard.isInverted })));
    isInChain = (isAround || isInChain) && LATER_BRANCH.test(above.code);
    [indent, blockEnd] = [indentOf(above), undefined];
    if (isAround && indent === 0 && !isInChain) break;
  }
  return guards;
}

const FALSY_LITERAL = String.raw`(?:[Ff]alse|null|nil|None|undefined|NULL|nullptr|0|""|'')(?![\w.])`;
const TRUTH_TESTS: [RegExp, boolean][] = [
  [new RegExp(String.raw`^\s*(?:!==?|is not|>)\s*${FALSY_LITERAL}`), true],
  [new RegExp(String.raw`^\s*(?:===?|is)\s*${FALSY_LITERAL}`), false],
  [/^\s*(?:===?|is)\s*[Tt]rue\b/, true],
  [/^\s*(?:!==?|is not)\s*[Tt]rue\b/, false],
  [/^\.(?:nil\?|empty\?|isEmpty\b|is_empty\b|is_none\b)/, false],
  [/^\s*(?:$|[){:]|&&|\|\||and\b|or\b|then\b|\.is_some\b)/, true],
];

/** Whether the guarded line runs when the name is set or true. Nothing if the guard does not plainly test that. */
export function needsTruthOf(name: string, { condition, isInverted }: Guard): boolean | undefined {
  const receiver = String.raw`(?:[\w$@]+(?:\(\))?(?:\??\.|->|::))*[$@]?`;
  const opening = String.raw`(?:\b(?:if|elif|elsif|elseif|unless|while|and|or)\b|&&|\|\||;)[\s(]*`;
  const call = String.raw`\??(?:\((?:[^()]|\([^()]*\))*\))?`;
  const pattern = String.raw`${opening}(!|not\s)?[\s(]*(len\()?${receiver}${wholeWord(name)}${call}`;
  const answers = [...condition.matchAll(new RegExp(pattern, 'gu'))].map(({ 0: found, 1: not, 2: length, index }) => {
    const rest = condition.slice(index + found.length + Number(!!length));
    const isTrue = TRUTH_TESTS.find(([test]) => test.test(rest))?.[1];
    const isInNegatedGroup = /(?:!|\bnot)\s*\([^)]*$/.test(condition.slice(0, index));
    return isTrue === undefined || isInNegatedGroup ? undefined : (isTrue !== !!not) !== isInverted;
  });
  return new Set(answers).size === 1 ? answers[0] : undefined;
}
