// "Returns X", and "raises X".
import {
  confirmed,
  contradicted,
  functionAround,
  isDefinitionLine,
  OPEN,
  type Evidence,
  type Finding,
} from '../evidence';
import { guardsOf } from '../guards';
import { linesOfMention } from '../line-matching';
import { codeOf, linesWith, statementOf, type Line } from '../lines';
import { CONSTANT, valueOf } from '../literals';
import { CONDITION_WORD, nameOf, partsOf, shown, type Mention } from '../sentence';
import { relationsIn, type Relation } from './relations';

const RAISING = {
  active: String.raw`rais(?:es?|ing)|throw(?:s|ing)?|(?:panics|rejects|fails) with`,
  passive: '(?:raised|thrown) (?:by|from)',
};
const RETURNING = { active: 'returns?|returning|yields', passive: 'returned (?:by|from)' };
const RAISES = /\b(?:raise|throw|throws|panic!?|reject|fail|Err|bail!)(?!\w)/;
const CATCHES = /\b(?:except|catch|rescue)\b/;
const RETURNED_CONSTANT = new RegExp(String.raw`\breturn (${CONSTANT})\s*(?:;|$|if\b|unless\b)`);

const statementAt = (line: Line) => codeOf(statementOf(line));

/**
 * Whether the statement is about the cited code itself. In "when `a` returns true" it is not: the cited lines only test
 * the result.
 */
function isAboutCitedCode({ subject }: Relation, { subjects, sentence }: Evidence): boolean {
  return (
    !subject ||
    (subjects.includes(subject) &&
      !CONDITION_WORD.test(sentence.template.slice(Math.max(0, subject.at - 14), subject.at)))
  );
}

export function checkRaises(evidence: Evidence): Finding[] {
  return relationsIn(evidence.sentence, RAISING).flatMap((relation): Finding | [] => {
    const { object, isNegated, isAbsolute } = relation;
    if (!nameOf(object) || !isAboutCitedCode(relation, evidence)) return [];
    const places = linesOfMention(object, evidence.focus);
    const raising = places.filter((line) => RAISES.test(statementAt(line)));
    const fact = `${shown(object)} is raised here.`;
    if (raising.length > 0)
      return !isNegated ? confirmed(fact, raising) : isAbsolute ? contradicted(fact, raising) : OPEN;
    const neighbour = isNegated || places.length > 0 ? undefined : raisedByNeighbour(object, evidence);
    if (neighbour) return neighbour;
    const rethrows = evidence.focus.some(
      ({ bare }) =>
        /\b(?:raise|throw)(?: \$?[a-z]\w*)?\s*;?\s*$/.test(bare) ||
        (RAISES.test(bare) && bare.includes(nameOf(object))),
    );
    const isOnlyCaught = places.length > 0 && places.every((line) => CATCHES.test(statementAt(line)));
    const isAboutCallee = !relation.subject && !/^(?:⟦0⟧|it) /.test(evidence.sentence.template);
    const isCondition = CONDITION_WORD.test(evidence.sentence.template.slice(0, object.at));
    if (isNegated || rethrows || !isOnlyCaught || isAboutCallee || isCondition) return OPEN;
    return contradicted(`${shown(object)} is caught here, not raised.`, places);
  });
}

/**
 * Contradicts the claim if its function raises something else, and the error comes from another cited function that the
 * cited lines never call.
 */
function raisedByNeighbour(error: Mention, evidence: Evidence): Finding | undefined {
  const raising = linesOfMention(error, evidence.lines).filter((line) => RAISES.test(statementAt(line)));
  const owners = raising.map((line) => functionAround(line, evidence)?.name);
  const isNeverCalled = (owner?: string) =>
    owner && linesWith(owner, evidence.lines).every((line) => isDefinitionLine(line, evidence));
  const own = evidence.focus.filter(({ bare }) => RAISES.test(bare));
  if (owners.length === 0 || own.length === 0 || !owners.every(isNeverCalled)) return undefined;
  return contradicted(`It is \`${owners[0] ?? ''}\` that raises ${shown(error)}.`, own);
}

export function checkReturns(evidence: Evidence): Finding[] {
  return relationsIn(evidence.sentence, RETURNING).flatMap((relation): Finding | [] => {
    const { subject, object, isNegated } = relation;
    const isCondition = /\b(?:when|if|unless|until)\b[^,]*$/.test(evidence.sentence.template.slice(0, object.at));
    if (!isAboutCitedCode(relation, evidence) || isNegated || isCondition) return [];
    if (object.kind === 'constant') return checkConstant(object, evidence);
    if (!nameOf(object)) return [];
    const own = subject ? (evidence.definitions.get(nameOf(subject)) ?? []) : [];
    const results = own.flatMap(({ result }) => partsOf(result ?? ''));
    const places = linesOfMention(object, evidence.focus);
    const returning = places.filter((line) => /\b(?:return|yield)\b/.test(statementAt(line)));
    const lines =
      returning.length > 0
        ? returning
        : places.filter((line) => results.includes(nameOf(object)) && isDefinitionLine(line, evidence));
    if (lines.length > 0) return confirmed(`${shown(object)} is returned here.`, lines);
    const types = evidence.definitions.get(nameOf(object))?.filter(({ isType }) => isType) ?? [];
    const isOnlyParameterType =
      types.length > 0 && places.length > 0 && places.every((line) => isDefinitionLine(line, evidence));
    const isWholeResult = /^⟦\d+⟧(?:$|[,.]| (?:object|instance|that|which|for|when|if|with)\b)/.test(
      evidence.sentence.template.slice(object.at),
    );
    const isSubtypeOfResult = types.some(({ ancestors }) => ancestors.some((base) => results.includes(base)));
    const declared = results.find((result) => /^[A-Z]\w{2,}/.test(result) && !/^(?:Self|Any|Object)$/.test(result));
    if (!isOnlyParameterType || !isWholeResult || isSubtypeOfResult || !declared) return [];
    return contradicted(
      `${shown(object)} is a parameter's type. The result is \`${own[0]?.result ?? declared}\`.`,
      places,
    );
  });
}

/** Where both truth values are returned, the names in the sentence's condition tell which return it means. */
function checkConstant(object: Mention, evidence: Evidence): Finding {
  const { focus, sentence, subjects } = evidence;
  const wanted = valueOf(object.text);
  const all = focus.filter(({ bare }) => /\breturn\b/.test(bare));
  const valueAt = (line: Line) => {
    const constant = RETURNED_CONSTANT.exec(line.bare)?.[1];
    return constant && valueOf(constant);
  };
  const caught = sentence.mentions.filter((mention) => nameOf(mention) && !subjects.includes(mention));
  const inHandler = all.filter((line) => {
    const [guard] = guardsOf(line);
    return (
      guard && CATCHES.test(guard.condition) && caught.some((each) => linesWith(nameOf(each), [guard.line]).length > 0)
    );
  });
  const meant = inHandler.length > 0 ? inHandler : all;
  const agreeing = meant.filter((line) => valueAt(line) === wanted);
  if (agreeing.length > 0) {
    const isOnlyOne = meant.every((line) => valueAt(line) === wanted || !valueAt(line) || wanted === 'null');
    return isOnlyOne ? confirmed(`${shown(object)} is returned here.`, agreeing) : OPEN;
  }
  // In Rust, Ruby and others, the last expression is a result too.
  const last = focus.findLast(({ bare }) => /\w/.test(bare) && !/^\s*end\b/.test(bare));
  if (inHandler.length === 0 && last && !/\b(?:return|raise|throw)\b/.test(statementAt(last))) return OPEN;
  const returnsOnlyOtherConstants = meant.length > 0 && meant.every(valueAt) && wanted !== 'null';
  const seesAllReturns = inHandler.length > 0 || subjects.length > 0;
  return returnsOnlyOtherConstants && seesAllReturns
    ? contradicted(`${shown(object)} is not what is returned there.`, meant)
    : OPEN;
}
