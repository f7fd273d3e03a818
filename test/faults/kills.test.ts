import { checkKills } from './kills';

describe('an index whose writer is killed', function () {
  this.timeout(600_000);

  it('ends with the results and scores of a clean build', () =>
    checkKills({ kills: 4, seed: 1, modules: 6, functions: 2, options: {} }));
});
