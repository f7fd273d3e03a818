import { BlockList, isIP } from 'node:net';
import { remoteHostOf } from './address';

/** An environment, or the editor's settings in the form of one. */
export type ProxyVariables = Record<string, string | undefined>;

/** As in other programs, a lower-case variable takes precedence over its upper-case form. */
const read = (variables: ProxyVariables, name: string) =>
  variables[name]?.trim() || variables[name.toUpperCase()]?.trim() || undefined;

/** The proxy that the variables name for addresses of this scheme, whatever their host. */
export function proxyOfScheme({ protocol }: URL, variables: ProxyVariables): string | undefined {
  const proxy = (protocol === 'https:' && read(variables, 'https_proxy')) || read(variables, 'http_proxy');
  return proxy && (proxy.includes('://') ? proxy : `http://${proxy}`);
}

/** Loopback is always direct: what goes there needed no consent, so it must not leave the machine. */
export function isDirect(url: URL, variables: ProxyVariables): boolean {
  const exceptions =
    read(variables, 'no_proxy')
      ?.toLowerCase()
      .split(/[\s,]+/) ?? [];
  return !remoteHostOf(url.href) || exceptions.some((exception) => covers(exception, url));
}

/** The proxy for this address, if it has one. */
export function proxyFor(url: string, variables: ProxyVariables): string | undefined {
  return isDirect(new URL(url), variables) ? undefined : proxyOfScheme(new URL(url), variables);
}

/** All that a message may show of a proxy's address, which can hold a password. */
export function hostOfProxy(proxy: string | undefined): string | undefined {
  return proxy && URL.canParse(proxy) ? new URL(proxy).host : undefined;
}

/** The variables to add for a native library that reads them itself, so that it too reaches loopback directly. */
export function loopbackExceptions(variables: ProxyVariables): Record<string, string> {
  const given = read(variables, 'no_proxy');
  const list = given === '*' ? given : [given ?? [], 'localhost', '127.0.0.0/8', '::1'].flat().join(',');
  return { no_proxy: list, NO_PROXY: list };
}

/** An exception is `*`, a domain with its subdomains, an IP address, either with a port, or a range like 10.0.0.0/8. */
function covers(exception: string, url: URL): boolean {
  if (exception === '*') return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (network) return isInRange(host, network, Number(bits));
  const [, name = exception, port] = (!isIP(exception) && /^(.+):(\d+)$/.exec(exception)) || [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = name.replace(/^\*?\.|^\[|\]$|\.$/g, '');
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

function isInRange(host: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (!version || isIP(host) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const range = new BlockList();
  range.addSubnet(network, bits, family);
  return range.check(host, family);
}
