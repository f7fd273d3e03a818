// `npm run build [-- --sourcemap]`
import { ensureDependencies } from './dependencies.js';
import { main, runScript } from './programs.js';

await main(() => {
  ensureDependencies();
  runScript('esbuild.js', ...process.argv.slice(2));
});
