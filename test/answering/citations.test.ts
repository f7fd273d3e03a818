import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkCitations, findingsOf } from '../../src/answering/citations/check-citations';
import { findMarkers, withoutOpenMarker } from '../../src/answering/citations/markers';

describe('citation markers', () => {
  const rows: [string, (number | string)[]][] = [
    ['So [1].', [1]],
    ['So [1, 2] and [3,4].', [1, 2, 3, 4]],
    ['So [1][2].', [1, 2]],
    ['So[^1] it is.', [1]],
    ['是的【1】，【2†source】。', [1, 2]],
    ['So [2-4], see [Source 5].', [2, 3, 4, 5]],
    ['It is followed[1][2].', [1, 2]],
    ['It is `done`[1] there.', [1]],
    ['See src/a.ts:12-20, `b.py:3` and (lib/c.go#L4-L6).', ['src/a.ts:12-20', 'b.py:3-3', 'lib/c.go:4-6']],
    ['So \\[1\\] (source 2) [source: 3] [id=4] 【5:0†source】.', [1, 2, 3, 4, 5]],
    ['So [1, 2, and 3].', [1, 2, 3]],
    ['| a | b |\n|---|---|\n| the ` sign [1] | uses `x[3]` [2] |', [1, 2]],
    ['It reads `rows\n[2] + 1` here [1].', [1]],
    ['- one ` tick [1]\n- another ` tick [2]', [1, 2]],
    ['Not code: \\` [1], but ``a ` [2]`` is.', [1]],
    ['So [1, lines 10-12], [2:10-12], [3: src/a.ts:4] and [4](src/a.ts#L4).', [1, 2, 3, 4]],
    ['See src/größe.py:1, `文档/说明.md:2` and 见a.py:3', ['src/größe.py:1-1', '文档/说明.md:2-2', 'a.py:3-3']],
    ['See app/[id]/page.tsx:1 and `app/(shop)/a.ts:2`.', ['app/[id]/page.tsx:1-1', 'app/(shop)/a.ts:2-2']],
    ['So (a.py, lines 282-300), in `b.py` line 4 and c.py (lines 5 to 7).', ['a.py:282-300', 'b.py:4-4', 'c.py:5-7']],
    ['See [a.py](a.py#L159) and [`b.py:3`](src/b.py#L3-L9).', ['a.py:159-159', 'src/b.py:3-9']],
    [
      'See [bin/run:3], /etc/passwd:1 and src\\a.ts:2, not library/node:20.',
      ['bin/run:3-3', '/etc/passwd:1-1', 'src\\a.ts:2-2'],
    ],
    ['Step (1) takes rows [1:3].', []],
    ['Use `items[0]` or `rows[1]` or ``a`[2]``.', []],
    ['Then items[0] and argv[1] are read, as are grid[1][2] and my_list[1].', []],
    ['```js\nx = y [1];\n```\nSo [2].', [2]],
    ['~~~\n[1]\n~~~\n\n    z = [1]\n', []],
    ['1. First\n\n    more [1]\n\n    ```\n    [2]\n    ```', [1]],
    ['````md\n```\n[1]\n```\n````', []],
    ['Cut off:\n```\nx = [1]', []],
    ['At http://example.com:8080/a.js:3, example.com:443 and 12:30 in [2024].', []],
  ];
  for (const [text, expected] of rows) {
    it(JSON.stringify(text), () => {
      const found = findMarkers(text).flatMap((marker): (number | string)[] =>
        'sources' in marker ? marker.sources : [`${marker.path}:${marker.startLine}-${marker.endLine}`],
      );
      assert.deepEqual(found, expected);
    });
  }

  it('takes the parentheses of a link, whose address would not be shown', () => {
    const text = 'See [the loop](src/a.ts#L4-L6).';
    assert.deepEqual(
      findMarkers(text).map(({ start, end }) => text.slice(start, end)),
      ['(src/a.ts#L4-L6)'],
    );
  });

  it('never shows half a marker while the text streams', () => {
    const text = 'One [12, 3] and 【4】 and [^5].';
    for (let length = 0; length <= text.length; length++) {
      const shown = withoutOpenMarker(text.slice(0, length));
      assert.equal(shown.match(/[[【]/g)?.length ?? 0, findMarkers(shown).length, shown);
    }
  });
});

const SOURCES = [
  {
    path: 'src/http/client.py',
    startLine: 10,
    endLine: 17,
    text: [
      'def send(self, request):',
      '    # Give up when the server sends',
      '    # us in circles.',
      '    if len(history) > self.max_redirects:',
      '        raise TooManyRedirects()',
      '    request = build_redirect(request)',
      '    größe = 3',
      '    return request',
    ].join('\n'),
  },
  { path: 'src/limits.py', startLine: 1, endLine: 2, text: 'import os\nDEFAULT_LIMIT = 20' },
];

describe('the citation check', () => {
  const rows: [string, string, string[], string[]?][] = [
    ['narrows to a name', 'It calls `build_redirect` [1].', ['1 matched 15-15']],
    ['narrows to several', 'Past `max_redirects` it raises TooManyRedirects [1].', ['1 matched 13-14']],
    ['picks among equal lines by the words', 'It will return the `request` [1].', ['1 matched 17-17']],
    [
      'takes a marker after the stop',
      'It calls `build_redirect`. [1] Then `DEFAULT_LIMIT` holds. [2]',
      ['1 matched 15-15', '2 matched 2-2'],
    ],
    ['flags an invented name', 'It calls `follow_all` and `send` [1].', ['1 unmatched 10-17'], ['follow_all']],
    ['flags one without backticks', 'The RedirectPolicy decides [1].', ['1 unmatched 10-17'], ['RedirectPolicy']],
    ['wants whole words', 'See `max_redirect` [1].', ['1 unmatched 10-17'], ['max_redirect']],
    ['wants the same case', 'See `default_limit` [2].', ['2 unmatched 1-2'], ['default_limit']],
    ['flags a name of another source', 'It uses `DEFAULT_LIMIT` [1].', ['1 unmatched 10-17'], ['DEFAULT_LIMIT']],
    ['shares names among sources', '`send` obeys `DEFAULT_LIMIT` [1, 2].', ['1 matched 10-10', '2 matched 2-2']],
    ['flags a source that adds nothing', '`send` does it [1][2].', ['1 matched 10-10', '2 unmatched 1-2']],
    [
      'blames only the clause at fault',
      '`send` sends [1], and `nope` limits [2].',
      ['1 matched 10-10', '2 unmatched 1-2'],
      ['nope'],
    ],
    ['has nothing to look for', 'It gives up, e.g. in JavaScript on GitHub URLs [1].', ['1 unchecked 10-17']],
    ['knows no such source', 'It is `send` [7] [0].', ['7 invalid', '0 invalid']],
    [
      'finds a quotation across comment lines',
      'It stops "when the server sends us in circles" [1].',
      ['1 matched 11-12'],
    ],
    ['flags an invented quotation', 'It says “never give up” [1].', ['1 unmatched 10-17'], ['never give up']],
    ['takes a call in other words', 'Call `Client.send(request)` [1].', ['1 matched 10-10']],
    ['flags an invented owner', 'Call `Session.send` [1].', ['1 unmatched 10-17'], ['Session.send']],
    ['takes a path', 'It is in `http/client.py`, under `src/http/` [1].', ['1 matched 10-17']],
    ['flags an invented path', 'It is in src/client.py [1].', ['1 unmatched 10-17'], ['src/client.py']],
    ['reads any script', 'Die `größe` ist drei【1】。', ['1 matched 16-16']],
    ['resolves path:lines', 'See `client.py:13-14` for the end.', ['1 unchecked 13-14']],
    ['checks path:lines', '`build_redirect` is at src/http/client.py:15.', ['1 matched 15-15']],
    ['refuses lines that were not sent', 'See src/limits.py:90 and other.py:1.', ['0 invalid', '0 invalid']],
    ['keeps list items apart', '- `send` [1]\n- `DEFAULT_LIMIT` [2]', ['1 matched 10-10', '2 matched 2-2']],
    ['joins a wrapped line', 'It calls `nope` and\nthen stops [1].', ['1 unmatched 10-17'], ['nope']],
    [
      'takes in the block it leads to',
      'Like this [1]:\n\n```py\nraise TooManyRedirects()\n```\n\nDone.',
      ['1 matched 14-14'],
    ],
    ['takes a marker after a block', '```py\nraise MadeUpError()\n```\n[1]', ['1 unmatched 10-17'], ['MadeUpError()']],
    [
      'flags an invention without a citation',
      'First `send` [1]. Then `DEFAULT_LIMIT` and `ghost_call`.',
      ['1 matched 10-10'],
      ['ghost_call'],
    ],
    ['reads lines given in words', 'It calls `build_redirect` (client.py, lines 13-17).', ['1 matched 15-15']],
    ['reads a link to a line', 'It calls `build_redirect` [client.py](client.py#L15).', ['1 matched 15-15']],
    [
      "looks at a diagram's labels, and not at its ids",
      'So [1]:\n\n```mermaid\nflowchart TD\n  stepOne[build_redirect] --> step_two[made_up]\n```',
      ['1 unmatched 10-17'],
      ['made_up'],
    ],
    ["spares the user's own word", 'The sources do not show `asked_name`.', []],
  ];
  for (const [name, text, expected, flagged = []] of rows) {
    it(name, () => {
      const { citations, unmatched } = checkCitations(text, SOURCES, 'what is asked_name?');
      const told = citations.map(({ source, check, path, startLine, endLine }) =>
        path ? `${source} ${check} ${startLine}-${endLine}` : `${source} ${check}`,
      );
      assert.deepEqual(told, expected);
      assert.deepEqual(
        unmatched.map(({ start, end }) => text.slice(start, end)),
        flagged,
      );
    });
  }

  it('words its findings', () => {
    const findings = (text: string) => findingsOf(text, checkCitations(text, SOURCES));
    assert.deepEqual(findings('Yes.'), ['This answer cites no source.']);
    assert.deepEqual(findings('`a_b` [1] [9].'), [
      'Cited, but not among the sources: [9].',
      'Not found in the cited sources: a_b.',
    ]);
  });

  it('judges every marker of any text, and links only to lines of its source', () => {
    const pieces = [
      '[1]',
      '[2, 3]',
      '【1】',
      '`',
      '```',
      '\n',
      '\n\n',
      '. ',
      ':',
      ' ',
      '- ',
      '"',
      'send',
      'a_b',
      'limits.py:2',
      '(',
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map((parts) => parts.join(''));
    const property = fc.property(texts, (text) => {
      const { citations } = checkCitations(text, SOURCES);
      assert.deepEqual(
        [...new Set(citations.map(({ start }) => start))],
        findMarkers(text).map(({ start }) => start),
      );
      for (const { source, check, startLine = 0, endLine = 0 } of citations.filter(
        ({ check }) => check !== 'invalid',
      )) {
        const cited = SOURCES[source - 1];
        assert.ok(cited.startLine <= startLine && startLine <= endLine && endLine <= cited.endLine, check);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
