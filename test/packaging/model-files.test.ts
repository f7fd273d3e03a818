import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { modelFile } from '../../scripts/model-files.js';
import { makeFolder } from '../support/workspace';

const WEIGHTS = 'the weights';
const SHA256 = createHash('sha256').update(WEIGHTS).digest('hex');
const get = async () => fs.readFileSync(await modelFile('maker/model', 'onnx/a.onnx', SHA256), 'utf8');

describe("a model's file", () => {
  const OURS = /^(?:(?:https?|no)_proxy|HF_ENDPOINT|CODECITE_MODEL_DIR|HOME|USERPROFILE)$/i;
  const clearVariables = () => Object.keys(process.env).forEach((name) => OURS.test(name) && delete process.env[name]);
  let saved, hub: http.Server, port: number, requests: string[], replies: [number, string][];

  beforeEach(async () => {
    [saved, requests, replies] = [{ ...process.env }, [], []];
    hub = http.createServer(({ url }, response) => {
      requests.push(url);
      const [status, body] = replies.shift() ?? [200, WEIGHTS];
      response.writeHead(status, { connection: 'close', ...(status === 302 && { location: body }) }).end(body);
    });
    await once(hub.listen(0, '127.0.0.1'), 'listening');
    port = hub.address().port;
    const home = makeFolder();
    clearVariables();
    Object.assign(process.env, { HOME: home, USERPROFILE: home, HF_ENDPOINT: `http://127.0.0.1:${port}/` });
  });

  afterEach(() => {
    hub.close();
    clearVariables();
    Object.assign(process.env, saved);
  });

  it('is downloaded once, past a busy server and a redirect', async () => {
    replies.push([503, ''], [302, '/store']);
    assert.deepEqual([await get(), await get()], [WEIGHTS, WEIGHTS]);
    assert.deepEqual(requests, [...Array(2).fill('/maker/model/resolve/main/onnx/a.onnx'), '/store']);
  });

  it('is downloaded again when the cached copy is damaged', async () => {
    fs.writeFileSync(await modelFile('maker/model', 'onnx/a.onnx', SHA256), 'the wei');
    assert.equal(await get(), WEIGHTS);
  });

  it('is refused when it differs or is not served, with the way out', async () => {
    replies.push([200, 'other weights'], [404, '']);
    await assert.rejects(get(), /its SHA-256 is \w+, not \w+\. .*CODECITE_MODEL_DIR/);
    await assert.rejects(get(), /a\.onnx: HTTP 404\. .*CODECITE_MODEL_DIR/);
  });

  it('comes through the proxy', async () => {
    hub.on('connect', ({ url }, socket) => {
      requests.push(`CONNECT ${url}`);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(net.connect(port, '127.0.0.1')).pipe(socket);
    });
    process.env.HTTP_PROXY = `http://127.0.0.1:${port}`;
    assert.equal(await get(), WEIGHTS);
    assert.equal(requests[0], `CONNECT 127.0.0.1:${port}`);
  });

  it('comes from a local folder instead, and is checked there too', async () => {
    for (const place of ['onnx/a.onnx', 'maker/model/onnx/a.onnx']) {
      process.env.CODECITE_MODEL_DIR = makeFolder({ [place]: WEIGHTS });
      assert.equal(await get(), WEIGHTS);
    }
    process.env.CODECITE_MODEL_DIR = makeFolder({ 'onnx/a.onnx': 'other weights' });
    await assert.rejects(get(), /does not have the SHA-256/);
    process.env.CODECITE_MODEL_DIR = makeFolder();
    await assert.rejects(get(), /holds no onnx\/a\.onnx/);
    assert.deepEqual(requests, []);
  });
});
