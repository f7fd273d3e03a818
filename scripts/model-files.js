// Gets the files of a model from Hugging Face, once for all checkouts.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

const ATTEMPTS = 3;
const PAUSE_MS = 500;

const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex');
const hasChecksum = (file, sha256) => fs.existsSync(file) && sha256Of(fs.readFileSync(file)) === sha256;

/** The path of a checked copy of `file` of the Hugging Face `repository`. Only the first call needs the network. */
export async function modelFile(repository, file, sha256) {
  const { CODECITE_MODEL_DIR: folder, HF_ENDPOINT: mirror } = process.env;
  if (folder) return localFile(folder, repository, file, sha256);
  const cached = path.join(os.homedir(), '.cache', 'codecite-models', sha256);
  if (hasChecksum(cached, sha256)) return cached;

  const url = `${(mirror || 'https://huggingface.co').replace(/\/+$/, '')}/${repository}/resolve/main/${file}`;
  const failure = (cause) =>
    new Error(
      `Could not get ${url}: ${cause}. Set HF_ENDPOINT to a mirror, or CODECITE_MODEL_DIR to a folder with the files of ${repository}.`,
    );
  console.error(`Downloading ${repository}/${file}`);
  const bytes = await download(url).catch((error) => {
    throw failure(error.cause?.message || error.cause?.code || error.message);
  });
  if (sha256Of(bytes) !== sha256) throw failure(`its SHA-256 is ${sha256Of(bytes)}, not ${sha256}`);
  // Renamed into place, because another build may be reading it.
  const partial = `${cached}.${process.pid}`;
  fs.mkdirSync(path.dirname(cached), { recursive: true });
  fs.writeFileSync(partial, bytes);
  fs.renameSync(partial, cached);
  return cached;
}

function localFile(folder, repository, file, sha256) {
  const places = [path.resolve(folder, repository, file), path.resolve(folder, file)];
  const found = places.find((place) => hasChecksum(place, sha256));
  if (found) return found;
  const wrong = places.find((place) => fs.existsSync(place));
  const cause = wrong ? `${wrong} does not have the SHA-256 ${sha256}` : `${folder} holds no ${file}`;
  throw new Error(`${cause}. Copy that file from ${repository} on huggingface.co, or unset CODECITE_MODEL_DIR.`);
}

async function download(url) {
  // Node's own fetch ignores the proxy variables.
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const hasProxy = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
  const dispatcher = hasProxy ? new EnvHttpProxyAgent() : undefined;
  for (let attempt = 1; ; attempt++) {
    let isFinal = attempt === ATTEMPTS;
    try {
      const response = await fetch(url, { dispatcher });
      const bytes = Buffer.from(await response.arrayBuffer());
      if (response.ok) return bytes;
      isFinal ||= response.status < 500 && response.status !== 429;
      throw new Error(`HTTP ${response.status}`);
    } catch (error) {
      if (isFinal) throw error;
      await setTimeout(PAUSE_MS * attempt);
    }
  }
}
