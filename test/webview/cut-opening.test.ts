import assert from 'node:assert/strict';
import { cutOpening } from '../../src/webview/cut-opening';

describe('code that was cut from a file', () => {
  it('is known to start inside a docstring or a comment', () => {
    for (const [language, code, opening] of [
      ['py', '    :param key: its name.\n    """\n    return key', '"""'],
      ['py', 'the last words."""\nreturn 1\n\ndef f():\n    """Doc."""', '"""'],
      ['python', "    Example:\n    '''\n    pass", "'''"],
      ['py', 'FROM users\n""", (name,))', '"""'],
      ['ts', ' * It\'s "quoted".\n */\nexport const a = 1;', '/*'],
      ['c', 'and so on. */\nint a;', '/*'],
    ]) {
      assert.equal(cutOpening(code, language), `${opening}\n`, code);
    }
  });

  it('is left alone where it starts in code', () => {
    for (const [language, code] of [
      ['py', 'def f():\n    """\n    Doc.\n    """'],
      ['py', 'def f():\n    """Doc that is cut'],
      ['py', '"""\nA module.\n"""'],
      ['py', '# Licence\n\n"""\nA module.'],
      ['py', 'query = f"""\nSELECT 1'],
      ['py', 'run(\n    """\n    SELECT 1'],
      ['py', 'limit = 3\n"""\nIts meaning.\n"""'],
      ['ts', '/* a */ const accept = 1;'],
      ['go', 'accept := "*/*"'],
      ['sh', 'ls */'],
    ]) {
      assert.equal(cutOpening(code, language), '', code);
    }
  });
});
