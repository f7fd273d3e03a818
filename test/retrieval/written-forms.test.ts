import assert from 'node:assert/strict';
import { indexOf } from '../support/workspace';

const FILES = {
  'db/lock.go':
    'package db\n\nfunc acquire(name string) error {\n\treturn fmt.Errorf("table %q is locked by another writer", name)\n}\n',
  'db/schema.sql': 'CREATE TABLE orders (id integer, bob text);\n',
  'app/columns.py': 'def check(name):\n    raise KeyError(f"unknown column {name!r}")\n',
  'app/People.java': 'class People {\n  void find(String id) { fail("user \\"" + id + "\\" not found"); }\n}\n',
  'app/board.py': 'class Board:\n    def place(self, path:str):\n        return self.cells[path]\n',
  'app/strings.py': 'def shout(text):\n    return text.upper()\n',
  'app/disk.js': 'export function mount(where) {\n  log(`cannot mount path:${where}`);\n}\n',
  'app/shapes.ts': 'export const round = { kind:"circle", radius: 2 };\n',
  'app/layout.py': 'def margin():\n    return 4\n',
  'app/page.py': 'class Layout:\n    def arrange(self):\n        return []\n',
  'README.md': '# Layout\n\nThe Layout of a page is its layout. See Layout for the layout.\n',
  'docs/ru.md': 'Товары хранятся на складе. Много ошибок.\n',
  'docs/de.md': 'Für Übergrößen gelten andere Lieferungen in Häuser.\n',
  'docs/pl.md': 'Towar leży w magazynie.\n',
  'docs/pt.md': 'As devoluções demoram.\n',
  'docs/el.md': 'Οι παραγγελίες φεύγουν.\n',
  'docs/ar.md': 'تصل الطلبات غدا\n',
  'docs/ship.md': 'The ferry’s muster follows ISO‑9001, pages 3–5, on the quarter\u00addeck.\n',
  'docs/typed.md': "The captain's log-book.\n",
};

describe('a query as people write it', () => {
  let index;
  before(async () => (index = await indexOf(FILES)));
  after(() => index.close());

  const pathsFor = async (query) => (await index.search(query, { mode: 'keywords' })).results.map(({ path }) => path);
  function putsFirst(cases) {
    for (const [query, path] of Object.entries(cases)) {
      it(`puts ${path} first for ${query}`, async () => assert.equal((await pathsFor(query))[0], path));
    }
  }

  describe('with text that looks like a phrase or a filter', () => {
    putsFirst({
      'table "orders" is locked by another writer': 'db/lock.go',
      'Error: migrate: table "orders" is locked by another writer (code 5)': 'db/lock.go',
      'why does another writer keep "orders" locked?': 'db/lock.go',
      'unknown column "orders"': 'app/columns.py',
      'user "bob" not found': 'app/People.java',
      'what does def place(self, path:str) return?': 'app/board.py',
      'place(self, cells=list(), path:str = "")': 'app/board.py',
      'cannot mount path:/var/data': 'app/disk.js',
      'who sets kind:"circle"': 'app/shapes.ts',
      'is lang:string what place takes?': 'app/board.py',
    });

    for (const [query, expected] of Object.entries({
      '"orders"': ['db/schema.sql'],
      '"orders" locked writer': ['db/schema.sql'],
      'where is "orders" locked?': ['db/schema.sql'],
      'return (text) path:str': ['app/strings.py'],
      'what does place return path:nowhere': [],
    })) {
      it(`still narrows ${query}`, async () => assert.deepEqual(await pathsFor(query), expected));
    }

    it('says how it read them', async () => {
      assert.match((await index.search('unknown column "orders"')).notices[0], /lack "orders"/);
      assert.match((await index.search('cannot mount path:/var/data')).notices[0], /searched as text/);
    });
  });

  describe('in another form of the word', () =>
    putsFirst({
      склад: 'docs/ru.md',
      складами: 'docs/ru.md',
      ошибка: 'docs/ru.md',
      Übergröße: 'docs/de.md',
      Lieferung: 'docs/de.md',
      Haus: 'docs/de.md',
      magazyn: 'docs/pl.md',
      devolução: 'docs/pt.md',
      παραγγελία: 'docs/el.md',
      طلب: 'docs/ar.md',
    }));

  describe('with other typography', () =>
    putsFirst({
      '"ferry\'s muster"': 'docs/ship.md',
      '"ISO-9001"': 'docs/ship.md',
      '"pages 3-5"': 'docs/ship.md',
      quarterdeck: 'docs/ship.md',
      '“captain’s log‑book”': 'docs/typed.md',
    }));

  it('puts a class before a heading and a file of its name', async () => {
    for (const mode of ['both', 'keywords']) {
      assert.equal((await index.search('Layout', { mode })).results[0].path, 'app/page.py');
    }
  });
});
