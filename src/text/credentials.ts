const ADDRESS = /^[a-z][a-z\d+-]+:\/\/(?:(.*)@)?[^?]*(?:\?(.*))?$/is;
/** Shorter values, such as `v=2`, are no secrets and may occur anywhere in a message. */
const SHORTEST_SECRET = 4;

/** Takes the user, password and query of `address` out of a message that may repeat them, whole or in parts. */
export function withoutCredentials(message: string, address: string): string {
  const [, user = '', query = ''] = ADDRESS.exec(address) ?? [];
  const values = query.split('&').map((pair) => pair.slice(pair.indexOf('=') + 1));
  const parts = [...user.split(/[:/]/), ...values].filter((part) => part.length >= SHORTEST_SECRET);
  const secrets = [user, query, ...parts, ...parts.map(encodeURIComponent)].filter(Boolean);
  return secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message);
}
