import assert from 'node:assert/strict';
import { intentOf } from '../../src/retrieval/context/intent';
import { parseQuery } from '../../src/retrieval/query/query';

function check(expected, questions) {
  for (const question of questions) {
    it(`takes "${question}" for ${expected}`, () => {
      const { overview, impact, callers, list, flow } = intentOf(parseQuery(question), ['shop']);
      const kinds = { overview: overview === 'only', 'overview too': overview === 'too', impact, callers, list, flow };
      assert.equal(Object.keys(kinds).find((kind) => kinds[kind]) ?? 'a plain search', expected);
    });
  }
}

describe('what a question asks for', () => {
  check('overview', [
    'how is it organised?',
    'Give me an overview of the codebase',
    "What's this repo about, and how is it structured?",
    'What does this project do?',
    'I just joined. Where do I start reading?',
    'Which classes matter most in Shop?',
    'Sketch the big picture for me',
    'what are the entry points',
    'architecture',
  ]);
  check('overview too', ['I come from Django. What are the main building blocks here?']);
  check('flow', [
    'how is the cache organised?',
    'explain the architecture of the parser',
    'How does Layout work?',
    'What happens when I call shop.pay?',
    'how does it start up?',
  ]);
  check('callers', ['Who calls pay?', 'where is get_user used', 'call sites of Cart.total']);
  check('impact', ['What breaks if I change pay?', 'Is it safe to remove get_user?']);
  check('list', ['List all the payment providers', 'Which currencies are supported?']);
  check('a plain search', ['Layout', 'what does this function do?', 'summarize this file', 'main', 'retry backoff']);
});
