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
  'app/media.rs': `fn is_json(kind: &Mime) -> bool {
    if kind.is_empty() {
        return false;
    }
    kind.subtype() == "json"
}

fn backoff(retries: u32) -> u32 {
    // Discard nothing: the buffer has its own size.
    2u32.pow(retries) * 128
}
`,
  'app/Cursor.java': `class Cursor {
  int next() { throw new Exhausted(); }
  void remove() { throw new ReadOnly(); }
}
`,
  'app/router.rb': `class Router
  def route!(path)
    warm(path) if cached?
    match path
  end

  def match(path)
    route(path)
  end

  def route(path)
  end
end
`,
  'app/join.rb': `class Joiner
  def join(parts, compact)
    parts = squeeze(parts) unless compact
    headers[CACHE_CONTROL] = parts.join(", ")
  end
end
`,
};
