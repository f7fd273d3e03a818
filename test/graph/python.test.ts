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
});
