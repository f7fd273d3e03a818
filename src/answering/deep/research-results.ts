import type { Trail } from '../../engine/index';
import { interleavePassages, type Passage } from '../../text/passage';
import type { Material } from '../gather/gather';
import type { LookupResult } from '../gather/lookups';
import { withoutRepeats } from '../gather/passages';
import { tokensAtMost } from '../prompt/prompt-size';
import { rowOf, startOf } from '../trail';

/**
 * The share of the prompt that can be reserved for lookups. The rest is for the rules, the history and the question.
 */
const RESERVABLE_SHARE = 0.7;
/**
 * The largest share of the free tokens that one lookup can reserve. A search gets least, as it finds much that was not
 * asked for.
 */
const SHARES = { first: 0.35, asked: 0.5, searched: 0.15 };
const FRAMING_TOKENS = 30;

const costOf = ({ text }: Passage) => tokensAtMost(text) + FRAMING_TOKENS;

/**
 * Collects all that deep mode has found, most needed first. Each lookup in turn reserves room for its best passages, so
 * a later lookup can displace only the unreserved passages of an earlier one.
 */
export class ResearchResults {
  readonly trails: Trail[] = [];
  private reserved: Passage[];
  private readonly asked: Passage[] = [];
  private readonly searched: Passage[][] = [];
  private free: number;

  constructor({ attached, found, trail }: Material, room: number) {
    this.reserved = attached;
    this.free = attached.reduce((free, passage) => free - costOf(passage), room * RESERVABLE_SHARE);
    this.add({ passages: found, trail }, 'first');
  }

  get passages(): Passage[] {
    return withoutRepeats([...this.reserved, ...this.asked, ...interleavePassages(this.searched)]);
  }

  add({ passages, trail }: LookupResult, kind: keyof typeof SHARES): void {
    const floor = this.free * (1 - SHARES[kind]);
    if (trail) {
      let count = 0;
      for (const entry of trail.entries) {
        const cost = tokensAtMost(rowOf(entry));
        if (this.free - cost < floor) break;
        this.free -= cost;
        count++;
      }
      if (count > 0) this.trails.push(startOf(trail, count));
    }
    const known = withoutRepeats(this.reserved);
    const fresh = withoutRepeats([...known, ...passages]).slice(known.length);
    for (const [at, passage] of fresh.entries()) {
      // What was asked for by name is wanted whole, even if it takes more than its share.
      if (this.free - costOf(passage) < (at === 0 && kind !== 'searched' ? 0 : floor)) break;
      this.free -= costOf(passage);
      this.reserved = [...this.reserved, passage];
    }
    if (kind === 'asked') this.asked.push(...fresh);
    else this.searched.push(fresh);
  }
}
