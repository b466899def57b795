const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { buffer } = require('node:stream/consumers');

async function answerWithGit(folder, request, response) {
  const url = new URL(request.url, 'http://127.0.0.1');
  const backend = spawn('git', ['http-backend'], {
    env: {
      ...process.env,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
      PATH_INFO: url.pathname.replace(/^.*\.git/, ''),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'] ?? '',
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
    },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  request.pipe(backend.stdin).on('error', () => undefined);
  const reply = await buffer(backend.stdout);
  const split = reply.indexOf('\r\n\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(
    reply
      .toString('latin1', 0, split)
      .split('\r\n')
      .map((line) => line.split(': ')),
  );
  response.writeHead(parseInt(Status), headers).end(reply.subarray(split + 4));
}

/**
 * Serves the repository in `folder` by git's smart HTTP on loopback. `credentials` is `user:password`. `behaviour` can
 * be `stall`, which never answers, or `refuse`. The server runs in this process, so never reach it with a blocking call.
 */
async function serveRemote(folder, { credentials, behaviour } = {}) {
  const server = http.createServer((request, response) => {
    const signedIn = request.headers.authorization === `Basic ${Buffer.from(credentials ?? '').toString('base64')}`;
    if (behaviour === 'stall') return;
    if (behaviour === 'refuse') response.writeHead(403).end();
    else if (credentials && !signedIn) response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="test"' }).end();
    else answerWithGit(folder, request, response).catch(() => response.destroy());
  });
  const contacted = new Promise((done) => server.once('request', () => done()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/acme/shop.git`,
    /** Resolves at the first request. */
    contacted,
    close() {
      server.closeAllConnections();
      return new Promise((done) => server.close(done));
    },
  };
}

module.exports = { serveRemote };
