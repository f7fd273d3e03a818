// Which secrets of the environment an address may be sent. Chat and embedding both follow this file.
import { remoteHostOf, serverUrl } from './address';
import { PROVIDERS, type HttpProvider } from './providers';

/**
 * Services that speak one of the protocols, by domain. Each gets its own key, never another's. A provider's own host
 * needs no entry, unless its whole domain is meant.
 */
const VENDOR_KEYS = {
  'anthropic.com': 'ANTHROPIC_API_KEY',
  'cerebras.ai': 'CEREBRAS_API_KEY',
  'cohere.ai': 'COHERE_API_KEY',
  'cohere.com': 'COHERE_API_KEY',
  'deepinfra.com': 'DEEPINFRA_API_KEY',
  'deepseek.com': 'DEEPSEEK_API_KEY',
  'fireworks.ai': 'FIREWORKS_API_KEY',
  'generativelanguage.googleapis.com': 'GEMINI_API_KEY',
  'groq.com': 'GROQ_API_KEY',
  'huggingface.co': 'HF_TOKEN',
  'jina.ai': 'JINA_API_KEY',
  'mistral.ai': 'MISTRAL_API_KEY',
  'openai.azure.com': 'AZURE_OPENAI_API_KEY',
  'openai.com': 'OPENAI_API_KEY',
  'openrouter.ai': 'OPENROUTER_API_KEY',
  'perplexity.ai': 'PERPLEXITY_API_KEY',
  'together.ai': 'TOGETHER_API_KEY',
  'together.xyz': 'TOGETHER_API_KEY',
  'voyageai.com': 'VOYAGE_API_KEY',
  'x.ai': 'XAI_API_KEY',
};

/** These hold the key of whichever server a command names, and go before all others. */
export const EXPLICIT_KEYS = { chat: 'CODECITE_API_KEY', embedding: 'CODECITE_EMBED_API_KEY' };

const valueOf = (variable: string) => process.env[variable]?.trim() || undefined;

/** The address that the provider's variable names, for a command that gives none. */
export function addressInEnvironment(provider: HttpProvider): string | undefined {
  // `serverUrl` reads OLLAMA_HOST itself, since the editor follows that one too.
  return provider === 'ollama' ? undefined : valueOf(PROVIDERS[provider].variables.url);
}

/** Whether the provider's variables are meant for this address: it is the provider's own, or the one that they name. */
export function isProviderAddress(provider: HttpProvider, url: string): boolean {
  const { origin } = new URL(url);
  if (origin === `https://${PROVIDERS[provider].host}`) return true;
  try {
    return origin === new URL(serverUrl(provider, addressInEnvironment(provider))).origin;
  } catch {
    // The variable holds an invalid address, which matches no server.
    return false;
  }
}

/** The variable of the public service at this address, if it is one. */
export function vendorKeyVariableOf(url: string): string | undefined {
  const name = `.${new URL(url).hostname.replace(/\.$/, '')}`;
  const providers = Object.values(PROVIDERS).map(({ host, variables }) => [host, variables.key] as const);
  return [...providers, ...Object.entries(VENDOR_KEYS)].find(([domain]) => name.endsWith(`.${domain}`))?.[1];
}

/** The key that a command sends to this address, and the variable that it is read from or should be put in. */
export function keyInEnvironment(use: keyof typeof EXPLICIT_KEYS, provider: HttpProvider, url: string) {
  const { variables, issuedKey } = PROVIDERS[provider];
  const usual = variables.key;
  const vendorVariable = vendorKeyVariableOf(url);
  const isForeign =
    vendorVariable !== undefined || (remoteHostOf(url) !== undefined && issuedKey?.test(valueOf(usual) ?? ''));
  const candidates = [vendorVariable ?? [], isProviderAddress(provider, url) || !isForeign ? usual : []].flat();
  const variable = [EXPLICIT_KEYS[use], ...candidates].find(valueOf) ?? candidates[0] ?? EXPLICIT_KEYS[use];
  return { variable, key: valueOf(variable) };
}
