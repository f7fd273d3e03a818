import assert from 'node:assert/strict';
import { isDirect, loopbackExceptions, proxyOfScheme } from '../../src/llm/proxy';
import { NONE_SET, withVariables } from '../support/environment';
import { closeFakes, kept, modelsFor } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { behindProxy, fakeProxy, withTls } from '../support/fake-proxy';

describe('proxy variables', () => {
  const rows = [
    ['', 'http://127.0.0.2:1', true],
    ['', 'https://[::1]', true],
    ['', 'https://llm.example', false],
    ['*', 'https://llm.example', true],
    ['other, LLM.example', 'https://llm.example', true],
    ['example', 'https://llm.example', true],
    ['.example', 'https://llm.example', true],
    ['*.example', 'https://llm.example', true],
    ['m.example,', 'https://llm.example', false],
    ['llm.example:443', 'https://llm.example', true],
    ['llm.example:80', 'https://llm.example', false],
    ['192.0.2.0/24', 'http://192.0.2.7:11434', true],
    ['192.0.2.0/30 192.0.2.0/99 2.7', 'http://192.0.2.7', false],
    ['2001:db8::1', 'http://[2001:db8::1]', true],
    ['[2001:db8::1]:81', 'http://[2001:db8::1]:81', true],
  ] as const;
  for (const [list, url, direct] of rows) {
    it(`with NO_PROXY="${list}" reach ${url} ${direct ? 'directly' : 'by proxy'}`, () => {
      assert.equal(isDirect(new URL(url), { NO_PROXY: list }), direct);
      assert.equal(isDirect(new URL(url), loopbackExceptions({ NO_PROXY: list })), direct);
    });
  }

  it('name a proxy for each scheme', () => {
    const both = (variables) => ['https://a', 'http://a'].map((url) => proxyOfScheme(new URL(url), variables));
    assert.deepEqual(both({ HTTPS_PROXY: 'p:1', https_proxy: '' }), ['http://p:1', undefined]);
    assert.deepEqual(both({ HTTP_PROXY: 'http://p', http_proxy: 'http://q' }), ['http://q', 'http://q']);
  });
});

describe('the way to a server', () => {
  afterEach(closeFakes);
  const list = (url: string, variables = {}) =>
    withVariables({ ...NONE_SET, ...variables }, () =>
      modelsFor({ provider: 'none' }, { consent: async () => true }).list(
        { provider: 'ollama', url },
        new AbortController().signal,
      ),
    );

  it('goes through the proxy with its password, but never to loopback', async () => {
    const [ollama, proxy] = [await kept(fakeOllama(['m'])), await kept(fakeProxy('me:p@ss'))];
    const variables = { HTTP_PROXY: proxy.url.replace('//', '//me:p%40ss@') };
    assert.equal((await list(ollama.url, variables))[0].name, 'm');
    assert.deepEqual(proxy.asked, []);
    assert.equal((await list(behindProxy(ollama.url), variables))[0].name, 'm');
    assert.equal(proxy.asked.length, 1);
  });

  it('is said to end at the proxy, whose password is not repeated', async () => {
    const [ollama, proxy] = [await kept(fakeOllama()), await kept(fakeProxy('me:right'))];
    const secure = behindProxy((await kept(withTls(ollama.url))).url);
    const fails = (url: string, HTTP_PROXY: string, words: RegExp) =>
      assert.rejects(list(url, { HTTP_PROXY }), ({ fault, message }) => {
        assert.match(message, words);
        return fault === 'blocked' && !message.includes('hunter2');
      });
    const wrong = proxy.url.replace('//', '//me:hunter2@');
    await fails(secure, wrong, /through the proxy at 127.0.0.1:\d+ \(HTTP 407/);
    await fails(behindProxy(ollama.url), wrong, /through the proxy.*HTTP 407/);
    await fails(secure, wrong.replace('http', 'socks5'), /no http:\/\/ or https:\/\/ address/);
    await fails('http://refused.test', proxy.url.replace('//', '//me:right@'), /through the proxy.*HTTP 403/);
    proxy.behaviour.hangsUp = true;
    proxy.asked.length = 0;
    await fails(secure, wrong, /the proxy hung up/);
    assert.equal(proxy.asked.length, 1);
    await proxy.close();
    await fails(secure, wrong, /through the proxy.*ECONNREFUSED.*HTTPS_PROXY/);
  });

  it('is said to end at a certificate, or at a server without TLS', async () => {
    const ollama = await kept(fakeOllama());
    const { url } = await kept(withTls(ollama.url));
    await assert.rejects(list(url), { fault: 'blocked', message: /certificate.*SELF_SIGNED.*NODE_EXTRA_CA_CERTS/ });
    await assert.rejects(list(ollama.url.replace('http', 'https')), /no secure connection.*http:\/\//);
  });
});
