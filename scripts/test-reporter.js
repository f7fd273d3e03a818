import fs from 'node:fs';
import Mocha from 'mocha';

/** Mocha's usual report. For scripts/test.js, it also writes how many tests of each file passed and failed. */
export default class CountingReporter extends Mocha.reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const byFile = {};
    const count = (outcome) => (test) => (byFile[test.file ?? ''] ??= { passed: 0, failed: 0 })[outcome]++;
    runner.on('pass', count('passed')).on('fail', count('failed'));
    // After some uncaught errors Mocha skips all that is left. That failure belongs to no file, so it is never retried.
    const abort = runner.abort.bind(runner);
    runner.abort = () => {
      count('failed')({});
      return abort();
    };
    runner.once('end', () => fs.writeFileSync(process.env.CODECITE_TEST_COUNTS, JSON.stringify(byFile)));
  }
}
