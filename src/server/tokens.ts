import { createHash, randomBytes } from 'node:crypto';
import writeFileAtomic from 'write-file-atomic';
import { EVERY_REPOSITORY, readConfig, readJson, type Token } from './config';

export const hashOf = (text: string) => createHash('sha256').update(text).digest('hex');

const writeTokens = (file: string, tokens: Token[]) =>
  writeFileAtomic(file, `${JSON.stringify({ ...(readJson(file) as object), tokens }, null, 2)}\n`);

/** Adds a token's hash to the server's file, and returns the token. */
export async function addToken(file: string, name: string, repositories: string[]): Promise<string> {
  const config = readConfig(file);
  if (!name.trim()) throw new Error('Give the token a name, such as that of its owner.');
  if (config.tokens.some((token) => token.name === name.trim()))
    throw new Error(`${file} has a token named "${name}". Choose another name, or remove that token first.`);
  const known = [EVERY_REPOSITORY, ...config.repositories.map(({ name }) => name)];
  const unknown = repositories.find((repository) => !known.includes(repository));
  if (unknown !== undefined) throw new Error(`${file} has no repository "${unknown}". Name one of its own, or "*".`);
  const token = `codecite_${randomBytes(32).toString('base64url')}`;
  await writeTokens(file, [...config.tokens, { name, sha256: hashOf(token), repositories }]);
  return token;
}

/** Returns how many are left. */
export async function removeToken(file: string, name: string): Promise<number> {
  const { tokens } = readConfig(file);
  const left = tokens.filter((token) => token.name !== name);
  if (left.length === tokens.length) throw new Error(`${file} has no token named "${name}". Check its "tokens".`);
  await writeTokens(file, left);
  return left.length;
}
