import assert from 'node:assert/strict';
import { indexOf } from '../support/workspace';
import { checkCalls } from './marked-calls';

describe('calls in Python', () => {
  checkCalls('go by the type of the receiver', {
    'pool.py': `
from typing import Optional

class Base:
    def close(self): pass
    def run(self):
        self.close()  # calls Base.close, ?Pool.close

class Pool(Base):
    def __init__(self):
        self.cache = Cache()  # calls Cache
    def get(self) -> "Cache": pass
    def close(self):
        super().close()  # calls Base.close
        self.cache.get()  # calls Cache.get
    @property
    def spare(self):
        return Cache()

class Cache:
    def get(self): pass
    def drop_all(self): pass

def use(pool: Optional[Pool], caches: list[Cache], unknown, table: dict):
    pool.get().get()  # calls Pool.get, Cache.get
    pool.run()  # calls Base.run
    pool.spare.get()  # calls Cache.get
    for cache in caches:
        cache.get()  # calls Cache.get
    with Pool() as other:  # calls Pool.__init__
        other.get()  # calls Pool.get
    unknown.get()  # calls ?Pool.get, ?Cache.get
    unknown.drop_all()  # calls Cache.drop_all
    table.get()  # calls nothing
    {}.get("pool.get()")  # calls nothing
`,
  });

  checkCalls('follow imports, aliases and re-exports, and stay out of other projects', {
    'app/__init__.py': 'from .text import dumps as write\nfrom .more import *\n',
    'app/text.py': 'def dumps(): pass\n',
    'app/more.py': 'def extra(): pass\n',
    'app/json.py': 'def loads(): pass\n',
    'app/main.py': `
"""
from elsewhere import write
"""
import json
import app.text
from app import write, extra
from . import text as words

def main(dumps):
    write()  # calls dumps
    extra()  # calls extra
    words.dumps()  # calls dumps
    app.text.dumps()  # calls dumps
    json.loads()  # calls nothing
    dumps()  # calls nothing
    sorted([], key=write)  # calls &dumps
`,
  });

  it("cross a notebook's cells, and reach from them into the project", async () => {
    const cells = [
      ['code', '%matplotlib inline\nfrom sales import load'],
      ['markdown', 'Then load() and plot() them.'],
      ['code', 'def load_all():\n    return load()\ndef plot(rows): pass'],
      ['code', 'plot(load_all())'],
    ].map(([type, source]) => ({ cell_type: type, source }));
    const files = {
      'sales.py': 'def load(): pass\n',
      'sales.ipynb': JSON.stringify({ cells }),
      'report.py': 'import sales\nsales.load()\n',
    };
    const index = await indexOf(files, { keywordsOnly: true });
    try {
      const callers = async (symbol) =>
        (await index.callers(symbol)).calls.map(({ path, caller, certainty }) => `${path} ${caller} ${certainty}`);
      assert.deepEqual(await callers('load'), ['report.py (top level) resolved', 'sales.ipynb load_all resolved']);
      assert.deepEqual(await callers('plot'), ['sales.ipynb (top level) resolved']);
    } finally {
      await index.close();
    }
  });
});
