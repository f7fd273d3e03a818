import { checkCalls } from './marked-calls';

describe('calls in JavaScript and TypeScript', () => {
  checkCalls('follow CommonJS, prototypes and documented types', {
    'base.js': 'function Base() {}\nBase.prototype.close = function () {};\nmodule.exports = Base;\n',
    'cache.js': 'class Cache {\n  get() {}\n}\nfunction clean() {}\nmodule.exports = { Cache, tidy: clean };\n',
    'pool.js': `
const Base = require('./base');
const { Cache, tidy } = require('./cache');
function Pool() {
  this.cache = new Cache(); // calls Cache
}
Pool.prototype = Object.create(Base.prototype);
Pool.prototype.get = function (thing) {
  this.cache.get(); // calls Cache.get
  this.close(); // calls Base.close
  if (thing instanceof Cache) thing.get(); // calls Cache.get
  ['get()'].map(tidy); // calls &clean
  new Map().get(); // calls nothing
};
class Heir extends Base {
  /** @param {Cache} cache */
  run(cache) {
    this.close(); // calls Base.close
    cache.get(); // calls Cache.get
  }
}
`,
  });

  checkCalls('follow aliases of paths, and closures over typed collections', {
    'src/store/cache.ts': `
export interface Store { save(): void }
export default class Cache implements Store {
  get() {}
  save() {}
  visit(each: (cache: Cache) => void) {}
}
`,
    'src/store/index.ts': "export { default as Cache } from './cache';\nexport * from './cache';\n",
    'tsconfig.json': '{ // Aliases.\n "compilerOptions": { "paths": { "@words/*": ["./src/text/*"] } } }',
    'src/text/clean.ts': 'export const clean = () => {};\n',
    'src/pool.ts': `
import { Cache as Memory, type Store } from '@/store';
import { clean } from '@words/clean';
export class Pool {
  private byName = new Map<string, Memory>();
  constructor(private readonly store: Store, private make: () => Memory) {}
  async get(): Promise<Memory> {}
  async run(all: Memory[], spare?: Memory) {
    (await this.get()).get(); // calls Pool.get, Cache.get
    this.get().then((cache) => cache.get()); // calls Pool.get, Cache.get
    this.store.save(); // calls Store.save, ?Cache.save
    this.byName.get('get()')?.get(); // calls Cache.get
    this.make().get(); // calls Cache.get
    for (const [, cache] of this.byName) cache.get(); // calls Cache.get
    all.filter(Boolean).forEach((each, at) => each.get()); // calls Cache.get
    spare!.visit((one) => one.get()); // calls Cache.visit, Cache.get
    clean(); // calls clean
  }
}
`,
  });

  checkCalls('reach a main export without a name, which is named after its file', {
    'load-config.js': 'export default (path) => path;\n',
    'pool/index.js': 'export default class {\n  drain() {}\n}\n',
    'log.js': 'module.exports = function () {};\n',
    'debounce.js': `import debounce from 'lodash';
export default function () {
  debounce(); // calls nothing
}
`,
    'main.js': `import load from './load-config.js';
import Pool from './pool';
const write = require('./log');
function main() {
  load('a'); // calls loadConfig
  new Pool().drain(); // calls pool, pool.drain
  write(); // calls log
}
`,
  });

  checkCalls('go through call, apply and bind', {
    'a.js': `function helper() {}
class Rpc {
  static call() {}
  send() {}
  run(client) {
    helper.call(this); // calls helper
    this.send.apply(this, []); // calls Rpc.send
    helper.bind(this); // calls &helper
    Rpc.call(); // calls Rpc.call
  }
}
`,
  });

  checkCalls('stand in the scripts of components and pages', {
    'text.js': 'export function clean() {}\n',
    'App.vue': `<template><p>clean()</p></template>
<script setup lang="ts">
import { clean } from './text';
function save() {
  clean(); // calls clean
}
</script>
`,
    'App.svelte': `<script>
  import * as text from './text.js';
  function save() {
    text.clean(); // calls clean
  }
</script>
`,
    'page.html': `<p>start()</p>
<script>
function start() {}
function load() {
  start(); // calls start
}
</script>
`,
  });
});
