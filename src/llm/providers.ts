// The servers that can write answers. The settings, the pickers, the CLI and stored chats all follow this table.
import { anthropic } from './anthropic';
import { ollama } from './ollama';
import { openai } from './openai';
import type { Protocol } from './protocol';

interface ProviderRow {
  /** How a picker shows it. `icon` is the name of a codicon. */
  label: { title: string; detail: string; icon: string };
  /** Where requests go when the user gives no address. */
  usualAddress: string;
  /** The end of an address that the client adds by itself, and that is cut off if the user pasted it. */
  addedByClient: RegExp;
  /** The path that an address without one gets. */
  defaultPath?: string;
  /** The provider's own service. */
  host: string;
  /** Whether that service answers nothing without a key. If so, no prompt is sent to find that out. */
  needsKey?: boolean;
  /** The environment variables that hold its address and its key. */
  variables: { url: string; key: string };
  /** Matches a key that only that service can have issued. Such a key goes to no other remote host. */
  issuedKey?: RegExp;
  /** A header that carries the key besides `Authorization`. */
  keyHeader?: string;
  /** Headers of its client that every server needs. */
  neededHeaders?: string[];
  /** A function, because the protocols' files also read this table. */
  protocol: () => Protocol;
}

const ROWS = {
  ollama: {
    label: { title: 'Ollama', detail: 'Models on this machine', icon: 'vm' },
    usualAddress: '127.0.0.1:11434',
    addedByClient: /\/(api(\/chat|\/embed)?|v1)$/,
    host: 'ollama.com',
    variables: { url: 'OLLAMA_HOST', key: 'OLLAMA_API_KEY' },
    protocol: (): Protocol => ollama,
  },
  openai: {
    label: {
      title: 'OpenAI-compatible server',
      detail: 'OpenAI, Gemini, OpenRouter, LM Studio, llama.cpp, vLLM',
      icon: 'server',
    },
    usualAddress: 'https://api.openai.com',
    addedByClient: /\/(chat\/completions|embeddings)$/,
    defaultPath: '/v1',
    host: 'api.openai.com',
    needsKey: true,
    variables: { url: 'OPENAI_BASE_URL', key: 'OPENAI_API_KEY' },
    issuedKey: /^sk-(proj-|svcacct-|admin-|.*T3BlbkFJ)/,
    protocol: (): Protocol => openai,
  },
  anthropic: {
    label: { title: 'Anthropic', detail: 'With your API key', icon: 'cloud' },
    usualAddress: 'https://api.anthropic.com',
    addedByClient: /\/v1(\/messages)?$/,
    host: 'api.anthropic.com',
    needsKey: true,
    variables: { url: 'ANTHROPIC_BASE_URL', key: 'ANTHROPIC_API_KEY' },
    issuedKey: /^sk-ant-/,
    // Many gateways read only this older header.
    keyHeader: 'x-api-key',
    neededHeaders: ['anthropic-version'],
    protocol: (): Protocol => anthropic,
  },
};

export type HttpProvider = keyof typeof ROWS;

export const PROVIDERS: Record<HttpProvider, ProviderRow> = ROWS;

export const HTTP_PROVIDERS = Object.keys(ROWS) as HttpProvider[];

/** `vscode` stands for the models that the editor offers. It has no address and no key. */
export const PROVIDER_NAMES = [...HTTP_PROVIDERS, 'vscode' as const];
