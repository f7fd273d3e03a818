import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import net, { type AddressInfo } from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { generate } from 'selfsigned';
import { makeFolder } from './workspace';

/** A name that only the fake proxy knows. */
export const BEHIND_PROXY = 'models.test';

/** The same server, by the name that only the proxy can reach. */
export const behindProxy = (url: string) => url.replace('127.0.0.1', BEHIND_PROXY);

async function listening(server: net.Server) {
  const sockets = new Set<net.Socket>();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

function join(one: NodeJS.ReadWriteStream & { destroy(): void }, other: net.Socket) {
  one.pipe(other).pipe(one);
  one.on('error', () => other.destroy());
  other.on('error', () => one.destroy());
}

/** An HTTP proxy that takes `BEHIND_PROXY` to loopback, and refuses every other name. */
export async function fakeProxy(credentials?: string) {
  /** The host of each request and each tunnel. */
  const asked: string[] = [];
  const behaviour = { hangsUp: false };
  function refusal({ host, hostname }: URL, { headers }: http.IncomingMessage) {
    asked.push(host);
    if (credentials && headers['proxy-authorization'] !== `Basic ${btoa(credentials)}`) return 407;
    return hostname === BEHIND_PROXY ? undefined : 403;
  }

  const server = http.createServer((request, response) => {
    const target = new URL(request.url);
    const status = refusal(target, request);
    if (status) return response.writeHead(status).end();
    target.hostname = '127.0.0.1';
    const onward = http.request(target, { method: request.method, headers: request.headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', (request, socket) => {
    const target = new URL(`http://${request.url}`);
    const status = refusal(target, request);
    if (behaviour.hangsUp) return socket.end();
    if (status) return socket.on('error', () => undefined).end(`HTTP/1.1 ${status} Refused\r\n\r\n`);
    socket.write('HTTP/1.1 200 Connected\r\n\r\n');
    join(socket, net.connect(Number(target.port), '127.0.0.1'));
  });
  const { port, close } = await listening(server);
  return { url: `http://127.0.0.1:${port}`, asked, behaviour, close };
}

/** Puts HTTPS, with a certificate signed by itself, in front of a fake. `certificate` is the path of its PEM file. */
export async function withTls(plainUrl: string) {
  const altNames = [
    { type: 2 as const, value: BEHIND_PROXY },
    { type: 7 as const, ip: '127.0.0.1' },
  ];
  // OpenSSL looks a trusted certificate up by its subject, so no two may share one.
  const { private: key, cert } = await generate([{ name: 'commonName', value: randomUUID() }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [
      { name: 'basicConstraints', cA: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  const plain = new URL(plainUrl);
  /** The name that each client asked for, by which a shared host picks its certificate. */
  const names = new Set<unknown>();
  const server = tls.createServer({ key, cert }, (socket) => {
    names.add((socket as { servername?: unknown }).servername);
    join(socket, net.connect(Number(plain.port), '127.0.0.1'));
  });
  const { port, close } = await listening(server);
  const certificate = path.join(makeFolder({ 'certificate.pem': cert }), 'certificate.pem');
  return { url: plainUrl.replace(plain.origin, `https://127.0.0.1:${port}`), certificate, names, close };
}
