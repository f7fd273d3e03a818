// The statements of the form "A verb B" in a sentence.
import {
  clauseBefore,
  CONDITION_WORD,
  mentionsIn,
  NEGATION,
  SLOT,
  SLOTS,
  type Mention,
  type Sentence,
} from '../sentence';

export interface Relation {
  /** None where the sentence says "it", or names the subject in plain words. */
  subject?: Mention;
  object: Mention;
  isNegated: boolean;
  /** Nothing limits it: no condition, and no words after its object. */
  isAbsolute: boolean;
}

/** Patterns for the verb between subject and object, and for the one between object and subject. */
export interface Verbs {
  active: string;
  passive?: string;
}

const ADVERBS = String.raw`(?:(?:\w+ly|then|first|also|always|just|in turn|itself|both|all|will|does|do|not|never|doesn't|don't) )*`;
const KIND = String.raw`(?: (?:method|function|class|helper|type|interface|struct))?`;
const ARTICLE = String.raw`(?:(?:an?|the|its|both|new|own) )*`;
const SUBJECT = new RegExp(
  String.raw`(^|[\w']+,? |, )(?:the )?(${SLOTS})${KIND}(?: in ${SLOT})?(, which| that)? (?:(?:is|are) )?${ADVERBS}$`,
);
/** A name after one of these prepositions is not the subject: "the wrapper around `a` calls `b`". */
const PREPOSITION = /^(?:of|in|to|by|from|for|with|on|around|inside|into|as|at|through|via) $/;

export function relationsIn(sentence: Sentence, { active, passive }: Verbs): Relation[] {
  const { template } = sentence;
  const relations: Relation[] = [];
  const pattern = String.raw`\b(?:(?:${active})|(${passive ?? '(?!)'})) ${ARTICLE}(${SLOTS})(?!'s|${SLOT})`;
  for (const { 0: whole, 1: isPassive, 2: slots, index } of template.matchAll(new RegExp(pattern, 'g'))) {
    const [lead = '', before = '', subjectSlots, relative] = SUBJECT.exec(template.slice(0, index)) ?? [];
    const named = (piece?: string) => mentionsIn(piece, sentence).filter(({ isExample }) => !isExample);
    const near = PREPOSITION.test(before) && !relative ? [] : named(subjectSlots);
    // In "calls `a` and `b` calls `c`", only the last of the list is the subject.
    const left = before && !/^(?:both|the) $/.test(before) ? near.slice(-1) : near;
    const right = named(slots);
    const isNegated = NEGATION.test(lead || clauseBefore(sentence, index).slice(-24));
    const isAbsolute = !CONDITION_WORD.test(template) && index + whole.length === template.length;
    const [subjects, objects] = isPassive ? [right, left] : [left, right];
    for (const object of objects)
      for (const subject of subjects.length > 0 ? subjects : [undefined])
        relations.push({ subject, object, isNegated, isAbsolute });
  }
  return relations;
}
