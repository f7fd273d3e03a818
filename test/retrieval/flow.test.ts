import assert from 'node:assert/strict';
import { flowTrail } from '../../src/retrieval/context/trails/flow';

/** `chances` are by function name, and `calls` like "a>b". Returns the flow's functions in its order. */
function flowOf(chances, calls, { named = '', tests = [] } = {}) {
  const names = Object.keys(chances);
  const units = names.map((label, id) => ({
    id,
    label,
    path: 'a.py',
    role: tests.includes(label) ? 'test' : 'source',
    kind: 'function',
    nameTerms: label.split('_'),
    lines: [],
  }));
  const links = calls.split(' ').map((call, line) => {
    const [from, to] = call.split('>').map((name) => names.indexOf(name));
    return { from, to, line, kind: 'call', strength: 1 };
  });
  const found = { units, links, named: new Map(named ? [[names.indexOf(named), 1]] : []) };
  return flowTrail(found, Float64Array.from(Object.values(chances)), { has: () => true })?.order.map((id) => names[id]);
}

describe('the flow of a question', () => {
  it('is none, rather than one that leaves out the function which the question names', () => {
    const chances = { mount: 0.6, handle: 0.3, enabled: 0.3, set: 0.3 };
    assert.deepEqual(flowOf(chances, 'handle>enabled enabled>set'), ['handle', 'enabled', 'set']);
    assert.equal(flowOf(chances, 'handle>enabled enabled>set', { named: 'mount' }), undefined);
  });

  it("does not follow a call only because its name repeats the named function's", () => {
    const chances = { get: 0.9, request: 0.1, send: 0.1, get_cookie: 0.1 };
    const calls = 'get>request request>send send>get_cookie';
    assert.deepEqual(flowOf(chances, calls), ['get', 'request', 'send', 'get_cookie']);
    assert.deepEqual(flowOf(chances, calls, { named: 'get' }), ['get', 'request', 'send']);
  });

  it("shows a named function's calls two deep, however unlike the question they are", () => {
    const chances = { place: 0.9, charge: 0.001, record: 0.1, save: 0.001, open: 0.001 };
    const calls = 'place>charge place>record record>save save>open';
    assert.deepEqual(flowOf(chances, calls, { named: 'place' }), ['place', 'charge', 'record', 'save']);
  });

  it('starts at a test only if a test is the best match', () => {
    const calls = 'check>prepare prepare>send';
    const tests = ['check', 'prepare', 'send'];
    assert.deepEqual(flowOf({ check: 0.9, prepare: 0.5, send: 0.5, nest: 0.2 }, calls, { tests }), tests);
    assert.equal(flowOf({ check: 0.5, prepare: 0.5, send: 0.5, nest: 0.9 }, calls, { tests }), undefined);
  });
});
