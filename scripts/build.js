// `npm run build`. It is also `prepare`, which builds the CLI when npm installs it from a git URL.
import { ensureDependencies } from './dependencies.js';
import { main, runScript } from './programs.js';

await main(() => {
  ensureDependencies();
  runScript('esbuild.js', ...process.argv.slice(2));
});
