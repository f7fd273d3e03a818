import { createHash } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import type { IndexOptions } from '../../engine/index';
import { EXPLICIT_KEYS } from '../../llm/keys';
import { offer, registerCommand, showUnavailable } from '../commands';
import type { Indexes, WorkspaceRoot } from '../indexes';
import { proxyVariables } from '../models/editor-route';
import { chosenMasking, setting } from '../user-settings';

/**
 * These variables change where the index is stored. A client starts a server with only a few of the user's variables,
 * so these must be passed explicitly.
 */
const CACHE_VARIABLES = ['CODECITE_CACHE_DIR', 'XDG_CACHE_HOME'];

/** Offers this copy's MCP server to the editor's own agents, and its command line to any other client. */
export function registerMcp(indexes: Indexes): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  // With `localOnly` nothing is offered, since we cannot know where an agent's model runs.
  const offered = () => (setting('localOnly') ? [] : indexes.roots.map(definitionOf));
  let last = '[]';
  const follow = () => {
    const now = JSON.stringify(offered());
    if (now !== last) changes.fire();
    last = now;
  };

  return vscode.Disposable.from(
    changes,
    indexes.onDidChange(follow),
    vscode.workspace.onDidChangeConfiguration(follow),
    vscode.lm.registerMcpServerDefinitionProvider('codecite.mcp', {
      onDidChangeMcpServerDefinitions: changes.event,
      provideMcpServerDefinitions: offered,
      // The editor stores definitions, so the key and the proxy, which may hold a password, are added only as the server starts.
      resolveMcpServerDefinition(server) {
        const { embedder } = indexes.roots.find((root) => serverOf(root).name === server.label)?.folder.options ?? {};
        if (server instanceof vscode.McpStdioServerDefinition && embedder && 'url' in embedder) {
          const key = embedder.apiKey && { [EXPLICIT_KEYS.embedding]: embedder.apiKey };
          server.env = { ...server.env, ...key, ...proxyVariables() };
        }
        return server;
      },
    }),
    registerCommand('codecite.copyMcpConfiguration', () => copyConfiguration(indexes)),
  );
}

async function copyConfiguration({ roots, unavailable }: Indexes): Promise<void> {
  if (roots.length === 0 && unavailable) return showUnavailable(unavailable);
  const mcpServers = Object.fromEntries(roots.map(serverOf).map(({ name, ...server }) => [name, server]));
  await vscode.env.clipboard.writeText(JSON.stringify({ mcpServers }, undefined, 2));
  void offer(
    'showInformationMessage',
    "Copied. Paste it into your MCP client's settings. It names this version's folder, so copy it again after an update.",
  );
}

/**
 * A server reads the editor's file settings from the index as it starts. The version is a hash of them, so the editor
 * restarts the server when they change.
 */
function definitionOf(root: WorkspaceRoot): vscode.McpStdioServerDefinition {
  const { name, command, args, env } = serverOf(root);
  const { exclude, encoding } = root.folder.options;
  const version = createHash('sha256')
    .update(JSON.stringify([exclude, encoding]))
    .digest('hex')
    .slice(0, 8);
  return new vscode.McpStdioServerDefinition(name, command, args, env, version);
}

/** The editor's own runtime runs the server, so no Node need be installed. On the desktop that is Electron. */
function serverOf({ prefix, folder: { options } }: WorkspaceRoot) {
  const masking = chosenMasking().personalData ? ['--mask-personal-data'] : [];
  const cache = CACHE_VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]] as const] : []));
  return {
    name: prefix ? `codecite-${prefix.slice(0, -1)}` : 'codecite',
    command: process.execPath,
    args: [path.join(options.assets, 'cli.js'), 'mcp', ...flagsOf(options), ...masking],
    env: { ELECTRON_RUN_AS_NODE: '1', ...Object.fromEntries(cache) },
  };
}

/** The server shares the editor's index, so it must make its query vectors with the same model. */
function flagsOf({ root, nestedRoots = [], keywordsOnly, reranker, embedder }: IndexOptions): string[] {
  const model = embedder?.provider === 'bundled' ? undefined : embedder;
  const values = {
    '--root': root,
    '--reranker': reranker,
    '--embedder': model?.provider,
    '--embed-model': model?.model,
    '--embed-url': model?.url,
    '--query-prefix': model?.queryPrefix,
    '--document-prefix': model?.documentPrefix,
  };
  const flags = Object.entries(values).flatMap(([flag, value]) => (value ? [flag, value] : []));
  flags.push(...nestedRoots.map((folder) => `--nested-root=${folder}`));
  return keywordsOnly ? [...flags, '--keywords-only'] : flags;
}
