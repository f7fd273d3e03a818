import fs from 'node:fs';
import Mocha from 'mocha';

/** Mocha's usual report, and the counts in a file for scripts/test.js. */
export default class CountingReporter extends Mocha.reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => fs.writeFileSync(process.env.CODECITE_TEST_COUNTS, JSON.stringify(runner.stats)));
  }
}
