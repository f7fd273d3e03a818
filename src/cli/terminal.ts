import path from 'node:path';
import picocolors from 'picocolors';
import { isOnTeamServer } from '../engine/team/paths';
import { partName, type Part } from '../text/passage';
import { isVirtualPath } from '../text/source-paths';

const wantsColour = (stream: NodeJS.WriteStream) =>
  !process.env.NO_COLOR && (Boolean(process.env.FORCE_COLOR) || (stream.isTTY === true && process.env.TERM !== 'dumb'));

export const colours = picocolors.createColors(wantsColour(process.stdout));
export const errorColours = picocolors.createColors(wantsColour(process.stderr));

/** Text from files and models must not be able to drive the terminal. */
export const printable = (text: string) => text.replace(/(?![\n\t])\p{Cc}/gu, '\ufffd');

export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}

export function note(text: string): void {
  process.stderr.write(`${errorColours.yellow(printable(text))}\n`);
}

/**
 * Formats a place as `path:line` relative to the current folder, which terminals and editors turn into a link.
 * `lastLine` is shown only for a sheet's rows.
 */
export function locationOf(
  root: string,
  place: Part & { path: string; url?: string },
  line: number,
  lastLine = line,
): string {
  if (place.url) return printable(place.url);
  if (isVirtualPath(place.path)) return `${printable(place.path)}:${line}`;
  const file = path.resolve(root, place.path);
  const relative = path.relative(process.cwd(), file);
  const shown = printable(isOnTeamServer(place.path) ? place.path : relative.startsWith('..') ? file : relative);
  const part = partName({ ...place, startLine: line, endLine: lastLine }, printable);
  return part ? `${shown} (${part})` : `${shown}:${line}`;
}

export function formatBytes(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
