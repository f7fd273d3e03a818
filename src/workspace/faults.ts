import { codeOf, messageOf } from '../text/errors';

export function isGone(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');
}

/** The reason to show for a file or folder that could not be read. */
export function unreadable(error: unknown): string {
  const denied = ['EACCES', 'EPERM'].includes(codeOf(error) ?? '');
  const file = error instanceof Error && 'path' in error ? ` for ${String(error.path)}` : '';
  return `cannot be read: ${denied ? `permission denied${file}` : messageOf(error)}`;
}

export const LINK_REASON = 'symbolic link: links are not followed';
export const SPECIAL_FILE_REASON = 'not a regular file (a pipe, socket or device)';
