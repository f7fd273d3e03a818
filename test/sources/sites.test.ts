import assert from 'node:assert/strict';
import { useRoute, byEnvironment } from '../../src/llm/route';
import { Sites } from '../../src/sources/sites/sites';
import { setUp } from '../answering/set-up';
import { cite } from '../editor/chat-panel';
import { runCli } from '../support/cli';
import { closeFakes } from '../support/fake-models';
import { DIST, indexOf, makeFolder } from '../support/workspace';
import { page, serveSite, wiki } from './site-server';

const servers = [];
const serve = async (routes) => servers[servers.push(await serveSite(routes)) - 1];
const redirect = (location) => ({ status: 302, headers: { location } });
const sitemap = (urls, date = '') =>
  `<urlset>${urls.map((url) => `<url><loc>${url}</loc><lastmod>${date}</lastmod></url>`).join('')}</urlset>`;

function sitesIn(directory = makeFolder()) {
  const sites = new Sites(directory, DIST);
  const fetch = (url, options = {}) =>
    sites.fetch(url, { signal: new AbortController().signal, onProgress() {}, ...options });
  const saved = async (url) => (await sites.named(url)).entries.map((entry) => new URL(entry.url).pathname).sort();
  return { sites, fetch, saved };
}

describe('documentation sites', () => {
  afterEach(() => servers.splice(0).forEach((server) => server.close()));
  afterEach(closeFakes);

  it('asks only for what lies under the address and robots.txt allows, and gives the token to no other origin', async () => {
    const other = await serve({ '*': page('Other', 'Elsewhere') });
    const links = [
      '/blog/',
      '/wiki-old/',
      `${other.origin}/wiki/`,
      'out',
      'away',
      'sneak',
      'drafts/a',
      'moved',
      'logo.png',
      'logout',
      'a?action=edit',
    ];
    const site = await serve({
      '/wiki/': page('Home', 'Hello', links),
      '/wiki/out': redirect('/blog/'),
      '/wiki/away': redirect(`${other.origin}/wiki/`),
      '/wiki/sneak': redirect('/wiki/drafts/b'),
      '/wiki/moved': redirect('new'),
      '/wiki/new': page('New', 'Moved here'),
      '/wiki/unlinked': page('Unlinked', 'Only in the sitemap'),
      '/wiki/llms.txt': '# Wiki\n\n- [Notes](notes.md): more\n- [New](new.md)\n',
      '/wiki/notes.md': '# Notes\n\nOnly in llms.txt\n',
    });
    Object.assign(site.routes, {
      '/robots.txt': `User-agent: *\nDisallow: /wiki/drafts/\nSitemap: ${site.origin}/maps.xml\nSitemap: ${other.origin}/map.xml`,
      '/maps.xml': `<sitemapindex><sitemap><loc>${site.origin}/map.xml</loc></sitemap></sitemapindex>`,
      '/map.xml': sitemap([`${site.origin}/wiki/unlinked`, `${site.origin}/blog/post`]),
    });
    const { fetch, saved } = sitesIn();
    const { notices } = await fetch(`${site.origin}/wiki/`, { token: 'sesame' });
    assert.deepEqual(await saved(`${site.origin}/wiki`), ['/wiki/', '/wiki/new', '/wiki/notes.md', '/wiki/unlinked']);
    assert.deepEqual(
      site.requests.filter(({ path }) => /blog|old|drafts|png|logout|edit|new\.md/.test(path)),
      [],
    );
    assert.deepEqual(other.requests, []);
    assert.deepEqual([...new Set(site.requests.map(({ authorization }) => authorization))], ['Bearer sesame']);
    assert.deepEqual(notices, ['robots.txt forbids 1 page.']);
  });

  it('downloads only what changed, and keeps what it cannot fetch', async () => {
    const site = await serve({ ...wiki(), '/wiki/plain': { body: page('Plain', 'No ETag'), headers: { etag: '' } } });
    site.routes['/sitemap.xml'] = sitemap([`${site.origin}/wiki/plain`], '2024-01-01');
    const url = `${site.origin}/wiki/`;
    const { fetch, saved } = sitesIn();
    await fetch(url);
    site.requests.length = 0;
    site.routes['/wiki/oncall'] = page('On call', 'Now on Fridays', ['new']);
    site.routes['/wiki/new'] = page('New', 'Fresh');
    const { added, changed, removed } = await fetch(url);
    assert.deepEqual([added, changed, removed], [1, 1, 0]);
    assert.deepEqual(
      site.requests.flatMap(({ path, status }) => (status === 200 ? path : [])),
      ['/sitemap.xml', '/wiki/oncall', '/wiki/new'],
    );

    Object.assign(site.routes, { '/wiki/new': { status: 404 }, '/wiki/oncall': { status: 500 } });
    assert.match((await fetch(url)).notices[0], /1 page could not be fetched.*oncall \(HTTP 500\)/);
    const kept = ['/wiki/', '/wiki/deploy.html', '/wiki/oncall', '/wiki/plain'];
    assert.deepEqual(await saved(url), kept);

    for (const path of Object.keys(site.routes)) delete site.routes[path];
    await assert.rejects(fetch(url), /No page was found.*HTTP 404.*saved pages are kept/);
    site.routes['*'] = page('Maintenance', 'Back soon');
    await assert.rejects(fetch(url), /only one page/);
    site.close();
    await assert.rejects(fetch(url), /could not be read.*saved pages are kept/);
    assert.deepEqual(await saved(url), kept);
  });

  it('ends at its limits and at Stop, with what it has', async () => {
    const stop = new AbortController();
    const site = await serve({
      '/robots.txt': '',
      '/3': { body: 'x'.repeat(6 << 20) },
      '/6': () => new Promise(() => stop.abort()),
      '*': ({ url }) =>
        page(
          `Page ${url}`,
          'Endless',
          [1, 2].map((step) => `/${(Number(url.slice(1)) || 0) + step}`),
        ),
    });
    const { fetch } = sitesIn();
    const limited = await fetch(`${site.origin}/`, { maxPages: 4 });
    assert.deepEqual([limited.pages, limited.isComplete], [4, false]);
    assert.match(limited.notices.join(), /limit of 4 pages.*over the limit of 5 MB/);
    const stopped = await fetch(`${site.origin}/`, { maxPages: 50, signal: stop.signal });
    assert.deepEqual([stopped.pages, stopped.isComplete], [5, false]);
  });

  it('says why a site cannot be added, and stores nothing of it', async () => {
    const site = await serve({
      '/robots.txt': 'User-agent: Codecite\nDisallow: /closed',
      '/private/': { status: 401 },
      '/moved/': redirect('/v2/?session=abc'),
      '/app/': '<div id="root"></div><script src="app.js"></script>',
    });
    const { fetch, sites } = sitesIn();
    const faults = {
      closed: /robots.txt .* forbids/,
      private: /401.*token/,
      moved: /redirects to \S+\/v2\/\. /,
      app: /runs no scripts/,
    };
    for (const [name, fault] of Object.entries(faults)) await assert.rejects(fetch(`${site.origin}/${name}/`), fault);
    site.routes['/robots.txt'] = { status: 503 };
    await assert.rejects(fetch(`${site.origin}/app/`), /robots.txt could not be read \(HTTP 503\)/);
    assert.deepEqual(await sites.list(), []);
  });

  it('sends nothing to another machine in local-only mode, nor a token without encryption', async () => {
    const sent = [];
    useRoute(async ({ url }) => Promise.reject(new Error(String(sent.push(url)))));
    try {
      await assert.rejects(
        sitesIn().fetch('https://docs.example/', { localOnly: true }),
        /forbids requests to docs.example/,
      );
      await assert.rejects(sitesIn().fetch('http://docs.example/', { token: 'sesame' }), /without encryption/);
      assert.deepEqual(sent, []);
    } finally {
      useRoute(byEnvironment);
    }
  });

  it('ranks, masks and checks pages as files, offline, with the address of their heading', async () => {
    const site = await serve({
      ...wiki(),
      '/wiki/oncall': page('On call', '<p>The pager login has password = "Tr0ub4dor99"</p>'),
    });
    const index = await indexOf({ 'ship.py': 'def release():\n    pass\n' });
    try {
      const { fetch, sites } = sitesIn((await index.details()).directory);
      await fetch(`${site.origin}/wiki/`);
      site.close();
      await index.update();
      await index.finished();
      const [best] = (await index.search('how do I undo a release?')).results;
      assert.equal(best.url, `${site.origin}/wiki/deploy.html#roll-back`);
      assert.equal((await index.read(best.path, best)).text, best.text);

      const { ask, ollama } = await setUp(index);
      ollama.reply(
        ({ prompt }) =>
          `Run \`shipit_revert\` ${cite(prompt, 'deploy.md', 'Rolling back')}. Or \`shipit_undo\` ${cite(prompt, 'deploy.md', 'Rolling back')}.`,
      );
      const { citations, sources, trace } = await ask('what does shipit_revert do, and what is the pager login?');
      assert.deepEqual(
        citations.map(({ check }) => check),
        ['matched', 'unmatched'],
      );
      assert.equal(sources[citations[0].source - 1].url, best.url);
      assert.match(JSON.stringify(trace.requests), /pager login has password = \\"\[MASKED\]/);

      await sites.remove(`${site.origin}/wiki/`);
      assert.deepEqual(await index.allowed([best.path]), []);
      await index.update();
      assert.deepEqual(await index.files(), ['ship.py']);
    } finally {
      await index.close();
    }
  });

  it('is added, listed, refreshed and removed on the command line', async () => {
    const guarded = Object.entries(wiki()).map(([path, body]) => [
      path,
      ({ headers }) => (headers.authorization === 'Bearer sesame' ? body : { status: 401 }),
    ]);
    const site = await serve(Object.fromEntries(guarded));
    const [url, root] = [`${site.origin}/wiki/`, makeFolder({ 'a.py': 'A = 1\n' })];
    const run = (...args) =>
      runCli([...args, '--root', root, '--keywords-only', '--json'], { env: { CODECITE_DOCS_TOKEN: 'sesame' } });
    const refused = await run('docs', 'add', url);
    assert.equal(refused.code, 1);
    assert.match(refused.stderr, /HTTP 401.*--token/);
    assert.equal((await run('docs', 'add', url, '--token')).json.sites[0].pages, 3);
    assert.equal((await run('context', 'when does the pager rotate?')).json.passages[0].url, `${url}oncall#top`);
    assert.equal((await run('docs', 'refresh', '--token')).code, 2);
    assert.equal((await run('docs', 'refresh', url, '--token')).json.sites[0].changed, 0);
    assert.deepEqual(
      (await run('docs', 'list')).json.sites.map((each) => each.url),
      [url],
    );
    assert.equal((await run('docs', 'remove', url)).json.pages, 3);
    assert.equal((await run('status')).json.files, 1);
  });
});
