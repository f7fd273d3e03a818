import { execFileSync } from 'node:child_process';

for (const command of ['eslint .', 'prettier --check .', 'tsc', 'mocha test/**/*.test.ts']) {
  execFileSync('npx', command.split(' '), { stdio: 'inherit' });
}
