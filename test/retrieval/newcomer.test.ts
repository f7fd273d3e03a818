import assert from 'node:assert/strict';
import { indexOf } from '../support/workspace';

const python = (name, comment) => `def ${name}(value):\n    """${comment}"""\n    return value\n`;
const PARSER = 'export function parseSchema(input) {\n  return validateFields(input);\n}\n';

const FILES = {
  'app/csrf.py': python('verify_csrf_token', 'Rejects a request with a forged CSRF token.'),
  'app/retry.py': python('retry_with_backoff', 'Retries a failed request with exponential backoff.'),
  'app/charset.py': python('detect_encoding', 'Detects the encoding of a response body.'),
  'app/passwords.py': python('hash_password', 'Hashes a password before the user is saved.'),
  'app/cache.py': python('evict_entries', 'Deletes expired entries from the cache.'),
  'app/fixtures.py': python('load_fixture', 'Loads a fixture for zarquon.'),
  'docs/lager.md': '# Lager\n\nDie Lieferung wird im Lager geprüft und gezählt.\n',
  'lib/index.ts': '// v3 is kept for old callers.\nexport * from "./v4/schema";\n',
  'lib/v3/schema.ts': PARSER,
  'lib/v4/schema.ts': PARSER,
};

describe("a newcomer's words", () => {
  let index;
  before(async () => (index = await indexOf(FILES)));
  after(() => index.close());

  function finds(cases, options = {}) {
    for (const [query, path] of Object.entries(cases)) {
      it(`puts ${path} first for ${query}`, async () => {
        const { results, weak } = await index.search(query, options);
        assert.deepEqual([results[0]?.path, weak], [path, false]);
      });
    }
  }

  describe('in plain English', () =>
    finds({
      'What stops another website from submitting a form for my user?': 'app/csrf.py',
      'Does it have another go when the server did not answer?': 'app/retry.py',
    }));

  for (const mode of ['both', 'keywords']) {
    describe(`in other languages, by ${mode}`, () =>
      finds(
        {
          '密码是如何哈希的？': 'app/passwords.py',
          '期限切れのエントリはどこでキャッシュから削除されますか？': 'app/cache.py',
          '응답의 인코딩은 어떻게 감지하나요?': 'app/charset.py',
          'Где хешируется пароль пользователя?': 'app/passwords.py',
          'Wie wird die Antwortkodierung erkannt?': 'app/charset.py',
          '¿Dónde se eliminan las entradas caducadas?': 'app/cache.py',
          'Onde a senha do usuário é salva?': 'app/passwords.py',
          'Comment une requête échouée est-elle réessayée ?': 'app/retry.py',
          'Dove viene rilevata la codifica della risposta?': 'app/charset.py',
          'Wo wird die Lieferung geprüft?': 'docs/lager.md',
        },
        { mode },
      ));
  }

  for (const [typed, meant] of Object.entries({
    encodng: 'encoding',
    'hash the pasword': 'hash the password',
    detect_encdoing: 'detect_encoding',
    parseShcema: 'parseSchema',
    zarqon: 'zarquon',
  })) {
    it(`finds for ${typed} what it finds for ${meant}, and says so`, async () => {
      const [slip, right] = [await index.search(typed), await index.search(meant)];
      assert.deepEqual(slip.results, right.results);
      assert.match(slip.notices[0], /was searched for/);
    });
  }

  it('corrects neither an English word nor a phrase', async () => {
    for (const query of ['mixture', '"encodng"']) {
      assert.deepEqual((await index.search(query, { mode: 'keywords' })).results, []);
    }
  });

  describe('among versions', () =>
    finds({
      parseSchema: 'lib/v4/schema.ts',
      'where is the schema parsed?': 'lib/v4/schema.ts',
      'parseSchema in v3': 'lib/v3/schema.ts',
    }));

  it('marks a quick list as provisional only for an unsure query', async () => {
    const quick = async (query) => (await index.search(query, { quick: true })).provisional;
    assert.equal(await quick('What gets thrown out when it has become too old?'), true);
    assert.equal(await quick('hash_password'), undefined);
  });
});
