export const PROJECT = {
  '.gitignore': 'private/\n',
  'private/plan.py': 'def hidden_plan():\n    return 1\n',
  'net/limits.py': 'MAX_HOPS = 20\n',
  'net/session.py': `from .limits import MAX_HOPS


class NetError(IOError):
    pass


class Timeout(NetError):
    pass


class Pool:
    def drain(self):
        return []


class Session:
    def open(self, port=8080, secure=True, timeout=None):
        """Opens the session. Pass allow_redirects to send."""
        self.pool = Pool()
        self.pool.drain()
        return self.send(connect(port, redirect=False))

    def send(self, request, allow_redirects=True):
        if not request:
            raise ValueError("allow_redirects needs a request")
        sign(request)
        try:
            response = transmit(request, hops=MAX_HOPS)
        except SocketTimeout:
            raise Timeout("no reply after %d seconds" % 30)
        if allow_redirects:
            response = self.follow(response)
        del response.headers["Set-Cookie"]
        return response

    def follow(self, response):
        return response
`,
  'web/server.go': `package web

import "net/http"

const bodyLimit = 2 << 20

func Reject(w http.ResponseWriter, size int) {
	if size > bodyLimit {
		w.WriteHeader(http.StatusRequestTimeout)
	}
}
`,
  'app/Cache.java': `class Cache extends Store {
  Entry load(Key key, boolean strict) {
    Entry entry = read(key);
    if (!strict) {
      return entry;
    }
    validate(entry);
    return entry;
  }
}
class Store {}
class Key {}
class Entry {}
`,
  'app/join.rb': `class Joiner
  def join(parts, compact)
    parts = squeeze(parts) unless compact
    headers[CACHE_CONTROL] = parts.join(", ")
  end
end
`,
};
