import * as vscode from 'vscode';
import { remoteHostOf } from '../../llm/address';
import { hostOfProxy, loopbackExceptions, proxyFor } from '../../llm/proxy';
import { byRuntime, byVariables, ConnectionError, type Route } from '../../llm/route';

const SETTINGS = ['proxy', 'noProxy', 'proxySupport'];
/** VS Code would send the rest of 127.x.x.x to its proxy. */
const DIRECT_IN_EDITOR = ['localhost', '127.0.0.1', '[::1]'];

const inspect = (name: string) => vscode.workspace.getConfiguration('http').inspect<unknown>(name);

/** The user's own proxy settings, never a workspace's, as the variables that other programs read. */
export function proxyVariables(): Record<string, string> {
  const [proxy, exceptions, support] = SETTINGS.map((name) => inspect(name)?.globalValue);
  if (support === 'off' || typeof proxy !== 'string' || !proxy.trim()) return {};
  const listed = Array.isArray(exceptions) && exceptions.length > 0 ? { no_proxy: exceptions.join(',') } : process.env;
  return {
    https_proxy: proxy,
    HTTPS_PROXY: proxy,
    http_proxy: proxy,
    HTTP_PROXY: proxy,
    ...loopbackExceptions(listed),
  };
}

/** VS Code's own `fetch`, which knows the system's proxy and certificates too, wherever that can be relied on. */
export const byEditor: Route = async (request, signal) => {
  const byOwnSettings = () => byVariables({ ...process.env, ...proxyVariables() }, request, signal);
  const isOtherLoopback = !remoteHostOf(request.url) && !DIRECT_IN_EDITOR.includes(new URL(request.url).hostname);
  // Before 1.132, VS Code lets a workspace set these by writing them as a nested object.
  const isSetByWorkspace = SETTINGS.some((name) => inspect(name)?.workspaceValue !== undefined);
  if (isOtherLoopback || isSetByWorkspace) return byOwnSettings();
  try {
    return await byRuntime(request, signal);
  } catch (error) {
    // VS Code's list of certificates replaces Node's, and with it those that this variable adds.
    if (process.env.NODE_EXTRA_CA_CERTS && ConnectionError.from(error).isAboutCertificate) return byOwnSettings();
    throw ConnectionError.from(error, hostOfProxy(proxyFor(request.url, proxyVariables())));
  }
};
