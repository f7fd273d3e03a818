// "X extends Y", and "X is defined in Y".
import { confirmed, contradicted, isDefinitionLine, OPEN, type Evidence, type Finding } from '../evidence';
import { linesWith } from '../lines';
import { mentionsIn, nameOf, shown, SLOT, type Mention } from '../sentence';
import { namesPath } from '../source-words';
import { relationsIn } from './relations';

const DERIVING = {
  active: String.raw`extends?|implements?|embeds?|subclasses(?! of)|(?:inherits?|derives?|derived) from|(?:an? )?(?:subclass|subtype|kind)(?:es|s)? of`,
  passive: String.raw`(?:extended|implemented|subclassed|inherited) by|(?:the |an? )?(?:base|parent|super) ?class (?:of|for)`,
};
const IS_A = { active: String.raw`(?:is|are)(?: not)?(?= an? )` };
const DEFINING = new RegExp(
  String.raw`(${SLOT})(?: \w+)? (?:is (?:defined|declared|implemented)|lives) (?:in|at|on)(?: the)?(?: (${SLOT})| ?$)`,
  'g',
);

const typesOf = (mention: Mention, { definitions }: Evidence) =>
  definitions.get(nameOf(mention))?.filter(({ isType }) => isType) ?? [];

const definitionLinesOf = (mention: Mention, evidence: Evidence) =>
  linesWith(nameOf(mention), evidence.lines).filter((line) =>
    evidence.cited.some(({ definitions }) =>
      definitions.some(({ name, line: at }) => name === nameOf(mention) && at === line.number),
    ),
  );

export function checkBases(evidence: Evidence): Finding[] {
  const { sentence } = evidence;
  const stated = relationsIn(sentence, DERIVING);
  return [...stated, ...relationsIn(sentence, IS_A)].flatMap((relation): Finding | [] => {
    const { subject, object, isAbsolute } = relation;
    const isExplicit = stated.includes(relation);
    if (!subject || typesOf(subject, evidence).length + typesOf(object, evidence).length === 0) return [];
    const isNegated = relation.isNegated || (!isExplicit && / not an? ⟦/.test(sentence.template));
    const derives = (type: Mention, base: Mention) =>
      typesOf(type, evidence).some(({ ancestors }) => ancestors.includes(nameOf(base)));
    const lines = definitionLinesOf(subject, evidence);
    if (derives(subject, object)) {
      const fact = `${shown(subject)} derives from ${shown(object)}.`;
      if (isNegated) return isAbsolute ? contradicted(fact, lines) : OPEN;
      return lines.length > 0 ? confirmed(fact, lines, [object]) : OPEN;
    }
    if (isNegated) return OPEN;
    if (derives(object, subject))
      return contradicted(
        `It is ${shown(object)} that derives from ${shown(subject)}.`,
        definitionLinesOf(object, evidence),
      );
    // An interface may be implemented without being named, and a base from outside the project may derive from
    // anything.
    const [types, bases] = [typesOf(subject, evidence), typesOf(object, evidence)];
    const areClasses = bases.length > 0 && [...types, ...bases].every(({ kind }) => kind === 'class');
    const [base] = types.flatMap(({ ancestors }) => ancestors);
    if (!isExplicit || !areClasses || !base || /\bimplement/.test(sentence.template)) return isExplicit ? OPEN : [];
    return contradicted(`${shown(subject)} derives from \`${base}\`, not from ${shown(object)}.`, lines);
  });
}

export function checkPlaces(evidence: Evidence): Finding[] {
  const { sentence, definitions } = evidence;
  return [...sentence.template.matchAll(DEFINING)].flatMap(([whole]): Finding | [] => {
    const [thing, place] = mentionsIn(whole, sentence);
    const all = thing ? (definitions.get(nameOf(thing)) ?? []) : [];
    const [first] = all;
    if (!thing || !first) return [];
    const lines = definitionLinesOf(thing, evidence);
    const isThere = place
      ? all.some(
          ({ path, container }) =>
            namesPath(place.text, path) || [...container, ...path.split(/[/.]/)].includes(nameOf(place)),
        )
      : lines.length > 0 || evidence.subjects.includes(thing);
    if (isThere)
      return confirmed(`${shown(thing)} is defined ${place ? `in ${shown(place)}` : 'here'}.`, lines, place && [place]);
    // A local name, or a field, has no definition that the index knows.
    const mayBeLocal = linesWith(nameOf(thing), evidence.lines).some(
      (line) =>
        !isDefinitionLine(line, evidence) &&
        new RegExp(String.raw`${nameOf(thing).replaceAll('$', '')}\s*[:=]`).test(line.bare),
    );
    if (mayBeLocal || (place && place.kind !== 'path' && typesOf(place, evidence).length === 0)) return OPEN;
    return contradicted(`${shown(thing)} is defined at ${first.path}:${first.line}.`, lines);
  });
}
