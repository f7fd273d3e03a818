import assert from 'node:assert/strict';
import { closeFakes } from '../support/fake-models';
import { LAYERED } from '../support/layered-project';
import { indexOf, writeFiles } from '../support/workspace';
import { setUp } from './set-up';

const SECRET = `ghp_${'a1B2c3D4e5F6'.repeat(3)}`;
const OVERVIEW = 'Give me an overview of the architecture of this project';
const subjectOf = ({ prompt }) => /what is "(.*?)" in this project/.exec(prompt)?.[1];

describe("a model's summaries of the map", () => {
  let index;
  before(async () => {
    const rows = `def save(row):\n    return send(row, "${SECRET}")\n`;
    index = await indexOf({ ...LAYERED, 'shop/storage/rows.py': rows }, { keywordsOnly: true });
  });
  after(() => index.close());
  afterEach(closeFakes);

  async function summarizing(installed?: string[]) {
    const parts = await setUp(index, installed);
    parts.ollama.reply((request) => (subjectOf(request) ? `This one does its share [1].` : 'It is a shop [1].'));
    async function summarize(signal?: AbortSignal) {
      const steps = parts.assistant.summaries.summarize(await index.map(), signal);
      const names = [];
      for (let step = await steps.next(); ; step = await steps.next()) {
        if (step.done) return { names, failed: step.value };
        names.push(step.value.name);
      }
    }
    return { ...parts, summarize, known: async () => parts.assistant.summaries.known(await index.map()) };
  }

  it('are written from the bottom up, from masked code, and again only where it changed', async () => {
    const { ollama, summarize, known } = await summarizing();
    const { names } = await summarize();
    const layers = ['storage/', 'billing/', 'orders/', 'web/', 'shop/main.py'];
    assert.deepEqual(
      names.filter((name) => layers.includes(name)),
      layers,
    );
    assert.match(ollama.chats.at(-1).prompt, /An earlier summary of orders\/ says - This one does its share\./);
    assert.match(ollama.chats[names.indexOf('storage/')].prompt, /send\(row, "\[MASKED\]"\)/);
    assert.deepEqual((await summarize()).names, []);

    writeFiles(index.root, { 'shop/text/wrap.py': 'def wrap(text):\n    return text.strip()\n' });
    await index.update();
    assert.deepEqual(
      (await known()).flatMap(({ id, isStale }) => (isStale ? id : [])),
      ['shop/text/', ''],
    );
    assert.deepEqual((await summarize()).names, ['text/', names.at(-1)]);
  });

  it('help a model with an overview, and stay out of an answer that is only quoted', async () => {
    const { ollama, summarize, ask, settings } = await summarizing();
    await summarize();
    await ask(OVERVIEW);
    assert.match(ollama.chats.at(-1).prompt, /An earlier summary of the project says/);
    settings.provider = 'none';
    const quoted = await ask(OVERVIEW);
    assert.match(quoted.text, /The main files/);
    assert.doesNotMatch(quoted.text, /does its share/);
  });

  it('are checked, and nothing is built on one that fails', async () => {
    const { ollama, summarize, known } = await summarizing();
    ollama.reply('It calls `launch_rockets` [1].');
    await summarize();
    assert.deepEqual(
      (await known())[0].unmatched.map(({ name }) => name),
      ['launch_rockets'],
    );
    assert.doesNotMatch(ollama.chats.at(-1).prompt, /launch_rockets/);
  });

  it('keep what was finished before Stop', async () => {
    const { ollama, summarize, known } = await summarizing();
    ollama.reply('Done [1].', { text: 'Half', end: 'hang' });
    const stop = new AbortController();
    await Promise.all([summarize(stop.signal), ollama.chat(2).then(() => stop.abort())]);
    assert.deepEqual(
      (await known()).map(({ text }) => text),
      ['Done [1].'],
    );
  });

  it('send nothing to a remote model without consent, and ask only once', async () => {
    const { ollama, summarize, settings, host } = await summarizing(['big:cloud']);
    let asked = 0;
    settings.model = 'big:cloud';
    host.consent = async () => (asked++, false);
    const { failed } = await summarize();
    assert.deepEqual([ollama.chats.length, asked, failed.warnings.length > 0], [0, 1, true]);
  });
});
