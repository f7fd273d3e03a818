// Too slow for every run: `npm run test:kills`.
import { checkKills } from './kills';

describe('fifty kills', function () {
  this.timeout(3_600_000);

  it('thirty in a keyword pass of several batches', () =>
    checkKills({ kills: 30, seed: 2, modules: 48, functions: 20, options: { keywordsOnly: true } }));

  it('twenty in both passes', () => checkKills({ kills: 20, seed: 3, modules: 9, functions: 3, options: {} }));
});
