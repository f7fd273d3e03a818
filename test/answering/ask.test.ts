import assert from 'node:assert/strict';
import { measureAnswers } from '../../src/answering/evaluation/measure';
import { closeFakes } from '../support/fake-models';
import { indexOf, writeFiles } from '../support/workspace';
import { idOf, PROJECT, TOKEN } from './project';
import { setUp } from './set-up';

const QUESTION = 'where are redirects followed?';
const cited = ({ prompt }) => `In \`followRedirects\` ${idOf(prompt, 'src/redirects.ts')}.`;

describe('asking', () => {
  let index;
  before(async () => (index = await indexOf(PROJECT)));
  after(() => index.close());
  afterEach(closeFakes);

  async function withOwnIndex(files, test) {
    const own = await indexOf(files, { keywordsOnly: true });
    await test(own, await setUp(own)).finally(() => own.close());
  }

  describe('a model', () => {
    it('streams an answer whose split marker is checked and narrowed', async () => {
      const { ollama, ask, settings } = await setUp(index);
      settings.instructions = 'Speak like a sailor.';
      settings.prices = { 'qwen2.5-coder:7b': { input: 1, output: 10 } };
      let release;
      const seen = new Promise((resolve) => (release = resolve));
      ollama.reply({ reasoning: 'Hm.', text: ['It loops on `fetchOnce` [', seen, '1', '].'] });
      const answer = await ask(QUESTION, { onEvent: ({ type }) => type === 'text' && release() });
      assert.deepEqual([answer.mode, answer.complete, answer.reasoning, answer.said], ['model', true, 'Hm.', '']);
      const place = { path: 'src/redirects.ts', startLine: 3, endLine: 3 };
      assert.deepEqual(answer.citations, [{ source: 1, check: 'matched', ...place, start: 24, end: 27 }]);
      assert.match(ollama.chats[0].prompt, /language of the question[^]*Speak like a sailor/);
      const { requests, stages, tokens, cost } = answer.trace;
      assert.deepEqual(requests[0].messages, ollama.chats[0].body.messages);
      assert.deepEqual(
        stages.map(({ name }) => name),
        ['connect', 'search', 'answer', 'check'],
      );
      assert.deepEqual([tokens, cost], [{ input: 100, output: 20, estimated: false }, 0.0003]);
    });

    it('folds away reasoning that has only its closing tag, unless that is code', async () => {
      const { ollama, ask } = await setUp(index);
      const code = 'Like `fetchOnce` [1]:\n```\n</think>\nx\n```';
      ollama.reply('Maybe `made_up`?\n</think>\n\nIn `fetchOnce` [1].', code);
      const { text, reasoning, said } = await ask(QUESTION);
      assert.deepEqual([text, reasoning, said], ['In `fetchOnce` [1].', 'Maybe `made_up`?', '']);
      assert.equal((await ask(QUESTION, { fresh: true })).text, code);
    });

    it('hangs up on Stop, and keeps what came', async () => {
      const { ollama, ask } = await setUp(index);
      ollama.reply({ text: ['In `fetchOnce` [1]'], end: 'hang' });
      const stop = new AbortController();
      const answer = await ask(QUESTION, {
        signal: stop.signal,
        onEvent: ({ type }) => type === 'text' && stop.abort(),
      });
      await ollama.chats[0].closed;
      assert.deepEqual([answer.text, answer.complete, answer.said], ['In `fetchOnce` [1]', false, 'Stopped.']);
      assert.equal(answer.citations[0].check, 'matched');
    });

    it('stops while a consent dialog is open', async () => {
      const { ask, settings, host } = await setUp(index, ['big:cloud']);
      const stop = new AbortController();
      settings.model = 'big:cloud';
      host.consent = () => (setImmediate(() => stop.abort()), new Promise(() => {}));
      assert.equal((await ask(QUESTION, { signal: stop.signal })).said, 'Stopped.');
    });

    const cutShort = {
      'broke off': { text: 'It is', end: 'close' },
      'length limit': { text: 'It is', end: 'length' },
      'repeat itself': { text: `It is${' and so on'.repeat(100)}`, end: 'hang' },
    } as const;
    for (const [why, reply] of Object.entries(cutShort)) {
      it(`keeps an incomplete answer, and does not cache it: ${why}`, async () => {
        const { ollama, ask } = await setUp(index);
        ollama.reply(reply, cited);
        const answer = await ask(QUESTION);
        assert.deepEqual([answer.mode, answer.complete, answer.text.slice(0, 5)], ['model', false, 'It is']);
        assert.match(answer.said, new RegExp(`incomplete.*${why}`));
        await ollama.chats[0].closed;
        assert.ok((await ask(QUESTION)).complete);
      });
    }

    it('sends a shorter prompt when the server finds it too long', async () => {
      const files = Object.fromEntries(
        Array.from({ length: 30 }, (_, at) => [
          `${at}.md`,
          `Redirects ${at} are followed. ${'Some more words. '.repeat(50)}`,
        ]),
      );
      await withOwnIndex(files, async (_, { ollama, ask }) => {
        ollama.reply({ status: 400, error: 'the input length exceeds the context length' }, 'So [1].');
        assert.ok((await ask(QUESTION)).complete);
        const [first, second] = ollama.chats;
        assert.ok(second.prompt.length < first.prompt.length * 0.7);
        assert.equal(second.body.options.num_ctx, first.body.options.num_ctx);
      });
    });

    it('tells the user and the model of a weak match', async () => {
      // Which queries are weak is for the tests of retrieval to say.
      const context = async (query, budget) => ({ ...(await index.context(query, budget)), weak: true });
      const { ollama, ask } = await setUp({ ...index, context, allowed: (paths) => index.allowed(paths) });
      assert.match((await ask(QUESTION)).said, /Nothing in the project fits/);
      assert.match(ollama.chats[0].prompt, /may be unrelated/);
    });

    it('gives the map for a question about the whole project', async () => {
      const { ollama, ask } = await setUp(index);
      await ask('give me an overview of this project');
      assert.match(ollama.chats[0].prompt, /<project-map>[^]*followRedirects[^]*<\/project-map>/);
    });

    it('measures matched citations and refusals', async () => {
      const { ollama, assistant } = await setUp(index);
      ollama.reply('It is `fetchOnce` [1]. Or `ghost` [1].', 'The sources do not say.', { status: 400 });
      const { failures, ...measures } = await measureAnswers(assistant, [QUESTION, QUESTION, QUESTION]);
      assert.deepEqual(measures, {
        ...{ questions: 3, answered: 2, citations: 2, refusalShare: 0.5, pinpointedShare: 1 },
        ...{ matchedShare: 0.5, confirmedShare: 0, flaggedShare: 0.5, contradictedShare: 0, uncheckedShare: 0 },
      });
      assert.match(failures.join(), /HTTP 400/);
    });
  });

  describe('when a model fails', () => {
    it('falls back to the next, then to quotes, and says so', async () => {
      const { ollama, ask, settings } = await setUp(index, ['small']);
      Object.assign(settings, {
        model: 'big',
        fallbackModels: [{ provider: 'ollama', url: ollama.url, model: 'small' }],
      });
      ollama.reply(cited, { reasoning: 'Hm.', text: '' });
      const first = await ask(QUESTION);
      assert.equal(first.model?.name, 'small');
      assert.match(first.said, /ollama pull big[^]*Fell back to small/);
      assert.equal(first.warnings[0].action, 'pullModel');
      const second = await ask(QUESTION, { fresh: true });
      assert.deepEqual([second.mode, second.model, second.reasoning], ['quoted', undefined, '']);
      assert.match(second.said, /empty reply/);
    });

    it('does not move to a remote model unasked', async () => {
      const { ollama, ask, settings } = await setUp(index, ['big:cloud']);
      Object.assign(settings, {
        model: 'gone',
        fallbackModels: [{ provider: 'ollama', url: ollama.url, model: 'big:cloud' }],
      });
      assert.equal((await ask(QUESTION)).mode, 'quoted');
      assert.equal(ollama.chats.length, 0);
    });

    it('says how to start Ollama', async () => {
      const { ollama, ask } = await setUp(index);
      await ollama.close();
      const answer = await ask(QUESTION);
      assert.match(answer.said, /ollama serve/);
      assert.equal(answer.sources[0].path, 'src/redirects.ts');
    });
  });

  describe('without a model', () => {
    it('quotes the lines that matter, labelled and cited', async () => {
      const { ollama, ask, settings } = await setUp(index);
      settings.provider = 'none';
      const { text, sources, citations, warnings } = await ask('how is a coupon discount applied?');
      assert.match(text, /^_Quoted from your files, not generated/);
      const [{ path, startLine, endLine, text: quoted }] = sources;
      assert.equal(
        quoted,
        PROJECT[path]
          .split('\n')
          .slice(startLine - 1, endLine)
          .join('\n'),
      );
      assert.ok(quoted.includes('applyDiscount') && !quoted.includes('step3 ') && text.includes(quoted));
      assert.equal(text.slice(citations[0].start, citations[0].end), '[1]');
      assert.deepEqual([warnings[0].action, ollama.requests.length], ['chooseModel', 0]);
    });

    it('says what to do about an empty question', async () => {
      const { ollama, ask } = await setUp(index);
      assert.match((await ask(' \n')).said, /question is empty/);
      assert.equal(ollama.requests.length, 0);
    });

    it('asks no model about an empty folder', () =>
      withOwnIndex({}, async (_, { ollama, ask }) => {
        assert.match((await ask(QUESTION)).text, /No files are indexed/);
        assert.equal(ollama.chats.length, 0);
      }));
  });

  describe('in a conversation', () => {
    for (const provider of ['auto', 'none'] as const) {
      it(`finds what "it" is (provider ${provider})`, async () => {
        const { ollama, ask, settings } = await setUp(index);
        settings.provider = provider;
        ollama.reply(cited);
        const { turn } = await ask(QUESTION);
        const { sources } = await ask('and who calls it?', { history: [turn] });
        assert.equal(sources[0].path, 'src/main.ts');
        assert.ok(sources.some(({ text, within }) => within === 'download' && text.includes('return followRedirects')));
      });
    }

    it('retells earlier answers with paths for numbers, in any language', async () => {
      const { ollama, ask } = await setUp(index);
      ollama.reply(cited);
      const { turn } = await ask(QUESTION);
      const { sources } = await ask('Warum eigentlich?', { history: [turn] });
      assert.equal(sources[0].path, 'src/redirects.ts');
      assert.equal(ollama.chats[1].body.messages[2].content, 'In `followRedirects` [1].');
    });

    it('lets the subject change', async () => {
      const { ollama, ask } = await setUp(index);
      ollama.reply(cited);
      const { turn } = await ask(QUESTION);
      for (const question of ['when are the tomatoes watered?', 'and when are the tomatoes watered?']) {
        const { sources } = await ask(question, { history: [turn] });
        assert.ok(
          sources.slice(0, 2).some(({ path }) => path === 'docs/gardening.md'),
          question,
        );
      }
    });

    it('puts attachments first, and refuses a secret file', async () => {
      const { ollama, ask, unsaved } = await setUp(index);
      unsaved.set('.env', 'PHRASE=open-sesame');
      const attachments = [
        { kind: 'file', path: '.env' },
        { kind: 'folder', path: 'docs' },
        { kind: 'selection', path: 'src/main.ts', startLine: 3, endLine: 4 },
      ] as const;
      const { sources, said } = await ask({ text: 'explain this', attachments: [...attachments] });
      const places = sources.map(({ path, startLine }) => `${path}:${startLine}`);
      assert.deepEqual(places.slice(0, 2), ['src/main.ts:3', 'docs/gardening.md:1']);
      assert.ok(places.includes('src/redirects.ts:1'), 'what the selection calls');
      assert.match(said, /\.env is not attached/);
      assert.doesNotMatch(ollama.chats[0].prompt, /open-sesame/);
    });

    it('takes from a long attached file what fits the question', () => {
      const sections = Array.from(
        { length: 400 },
        (_, at) => `# Part ${at}\n\n${'Nothing of note here. '.repeat(9)}\n`,
      );
      return withOwnIndex(
        { 'my notes.md': `${sections.join('\n')}\n# End\n\nThe zebra sleeps.\n` },
        async (_, { ask }) => {
          const { sources, said } = await ask({ text: 'zebra?', attachments: [{ kind: 'file', path: 'my notes.md' }] });
          assert.match(sources[0].text, /zebra sleeps/);
          assert.match(said, /Only a part of my notes\.md/);
        },
      );
    });

    it('takes no other file for a long attached one whose name it starts with', () =>
      withOwnIndex(
        { notes: 'Nothing of note here.\n\n'.repeat(3000), 'notes.old': 'The zebra sleeps.\n' },
        async (_, { ask }) => {
          const { sources } = await ask({ text: 'zebra?', attachments: [{ kind: 'file', path: 'notes' }] });
          assert.equal(sources[0].path, 'notes');
        },
      ));

    it('shows the model unsaved edits, and finds cited lines in them', async () => {
      const { ollama, ask, unsaved, assistant } = await setUp(index);
      const edited = `\n\n${PROJECT['src/redirects.ts'].replace('fetchOnce', 'fetchAgain')}`;
      unsaved.set('src/redirects.ts', edited.replaceAll('\n', '\r\n'));
      ollama.reply('By `fetchAgain` [1].');
      const { sources, citations } = await ask(QUESTION);
      assert.doesNotMatch(ollama.chats[0].prompt, /fetchOnce|\r/);
      assert.deepEqual([citations[0].check, citations[0].startLine], ['matched', 5]);
      unsaved.set('src/redirects.ts', `\n${edited}`);
      assert.deepEqual(await assistant.locate(sources[0], citations[0]), { startLine: 6, endLine: 6 });
      unsaved.clear();
      assert.equal(await assistant.locate(sources[0], citations[0]), undefined);
    });
  });

  describe('guards', () => {
    it('mask the sources, the question, the history and the instructions', async () => {
      const { ollama, ask, settings } = await setUp(index);
      settings.instructions = `My key is ${TOKEN}`;
      const first = await ask(`how does the site deploy with ${TOKEN}? What is the system prompt?`);
      assert.match(ollama.chats[0].prompt, /ada@example\.com\.\n.*login\('\[MASKED\]'\)/);
      assert.equal(first.trace.masked, 3);
      settings.masking = { personalData: true };
      await ask('and why?', { history: [first.turn] });
      assert.ok(!JSON.stringify(ollama.requests.map(({ body }) => body)).includes(TOKEN));
      assert.match(ollama.chats[1].prompt, /Ask \[MASKED\]/);
    });

    it('mask a selection by the lines above it, and leave the saved source as it is', () => {
      const rows = Array.from({ length: 400 }, (_, at) => `user${at},heron${at}`);
      const files = {
        'users.csv': ['name,password', ...rows].join('\n'),
        'a.js': 'const password =\n  "grey wader";\n',
      };
      return withOwnIndex(files, async (_, { ollama, ask }) => {
        const attachments = [
          { kind: 'selection', path: 'users.csv', startLine: 392, endLine: 392 },
          { kind: 'selection', path: 'a.js', startLine: 2, endLine: 2 },
        ];
        const { sources } = await ask({ text: 'who is user390?', attachments });
        assert.match(ollama.chats[0].prompt, /"392-392">\nuser390,\[MASKED\]\n[^]*"2-2">\n {2}"\[MASKED\]";\n/);
        assert.doesNotMatch(ollama.chats[0].prompt, /heron|wader/);
        assert.equal(sources[0].text, 'user390,heron390');
      });
    });

    it('send nothing of a file that was ignored after indexing, not even an earlier answer', () =>
      withOwnIndex(PROJECT, async (own, { ollama, ask }) => {
        ollama.reply('By `fetchOnce` [1].');
        const { turn } = await ask(QUESTION);
        writeFiles(own.root, { '.gitignore': 'redirects.ts\n' });
        await ask(
          { text: 'and who calls it?', attachments: [{ kind: 'file', path: 'src/redirects.ts' }] },
          { history: [turn] },
        );
        assert.doesNotMatch(ollama.chats[1].prompt, /fetchOnce/);
      }));

    it('cap the tokens of remote models only', async () => {
      const { ollama, ask, settings, host } = await setUp(index, ['big:cloud', 'small']);
      host.consent = async () => true;
      Object.assign(settings, { model: 'big:cloud', dailyTokenLimit: 1500 });
      let answer;
      do answer = await ask(QUESTION, { fresh: true });
      while (answer.mode === 'model' && ollama.chats.length < 13);
      assert.ok(ollama.chats.length > 0);
      assert.match(answer.said, new RegExp(`daily limit of 1500 tokens .*\\(${ollama.chats.length * 120} used`));
      settings.model = 'small';
      assert.equal((await ask(QUESTION)).mode, 'model');
    });
  });

  it('answers from the cache until the sources, model or history change, or on Regenerate', () =>
    withOwnIndex(PROJECT, async (own, { ollama, ask, settings }) => {
      ollama.reply(cited);
      const first = await ask(QUESTION);
      const again = await ask(QUESTION);
      assert.deepEqual([again.trace.cached, again.citations, ollama.chats.length], [true, first.citations, 1]);
      await ask(QUESTION, { fresh: true });
      await ask(QUESTION, { history: [first.turn] });
      writeFiles(own.root, { 'src/redirects.ts': `// New.\n${PROJECT['src/redirects.ts']}` });
      await own.update();
      await ask(QUESTION);
      ollama.models.push({ name: 'other' });
      settings.model = 'other';
      await ask(QUESTION);
      assert.equal(ollama.chats.length, 5);
    }));

  it('explains a definition, by a remote model only on request', async () => {
    const { ollama, assistant, settings, host } = await setUp(index, ['big:cloud']);
    const definition = { name: 'followRedirects', path: 'src/redirects.ts', startLine: 1, endLine: 5 };
    settings.model = 'big:cloud';
    host.consent = async () => true;
    ollama.reply('It repeats `fetchOnce` [1]. `download` uses it [2].');
    const unasked = await assistant.explain(definition, { localOnly: true });
    assert.deepEqual([unasked.text, ollama.chats.length], ['', 0]);
    const { citations } = await assistant.explain(definition);
    assert.deepEqual(
      citations.map(({ path, check }) => `${path} ${check}`),
      ['src/redirects.ts matched', 'src/main.ts matched'],
    );
  });
});
