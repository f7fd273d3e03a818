import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const modules = path.join(root, 'node_modules');
export const dist = path.join(root, 'dist');
/** Whatever the scripts make and can make again. */
export const cache = path.join(root, '.cache');

export const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));
export const manifest = readJson(root, 'package.json');
export const lockedPackages = () => readJson(root, 'package-lock.json').packages;

export const vsixPath = (target) => path.join(root, `${manifest.name}-${target}-${manifest.version}.vsix`);
