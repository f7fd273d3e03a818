import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';

export const page = (title, body, links = []) => `<!doctype html><title>${title} - Wiki</title>
  <nav>Menu ${links.map((link) => `<a href="${link}">link</a>`).join(' ')}</nav>
  <main><h1 id="top">${title}</h1>${body}</main><footer>Copyright Footerton</footer>`;

const FILLER = `<p>${'Each team keeps its own notes on this matter, and reviews them every quarter. '.repeat(25)}</p>`;

export const wiki = () => ({
  '/wiki/': page('Handbook', '<p>Welcome aboard.</p>', ['deploy.html#top', 'oncall']),
  '/wiki/deploy.html': page(
    'Deploying',
    `${FILLER}<section id="roll-back"><h2>Rolling back<a class="headerlink" href="#roll-back">¶</a></h2>
     <p>To undo a release, run <code>shipit_revert</code> within an hour.</p>${FILLER}</section>`,
  ),
  '/wiki/oncall': page('On call', '<p>The pager rotates on Tuesdays.</p>'),
});

/**
 * A site on loopback, with ETags. A route is a body, or `{ status, headers, body }`, or a function of the request that
 * gives either. `requests` has each path with the status that it got.
 */
export async function serveSite(routes) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const route = routes[request.url] ?? routes['*'] ?? { status: 404 };
    const seen = { path: request.url, authorization: request.headers.authorization, status: 0 };
    requests.push(seen);
    const given = typeof route === 'function' ? await route(request) : route;
    const { status = 200, headers = {}, body = '' } = typeof given === 'string' ? { body: given } : given;
    const etag = `"${createHash('sha1').update(body).digest('hex')}"`;
    const type = /\.(txt|md|xml)$/.test(request.url) ? 'text/plain' : 'text/html';
    seen.status = status === 200 && request.headers['if-none-match'] === etag ? 304 : status;
    response.writeHead(seen.status, { 'content-type': type, etag, ...headers }).end(seen.status === 304 ? '' : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    routes,
    requests,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
