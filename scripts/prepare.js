// npm runs this when it installs the CLI from a git URL. For a global install it leaves out the dependencies.
import { ensureDependencies } from './dependencies.js';
import { main, runScript } from './programs.js';

await main(() => {
  ensureDependencies();
  runScript('esbuild.js');
});
