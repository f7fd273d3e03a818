import path from 'node:path';

/** The names along a relative path; nothing if it leaves the root. A backslash separates only where the system says so. */
export function stepsOf(relative: string, system: typeof path = path): string[] | undefined {
  if (system.parse(relative).root !== '' || relative.includes('\0')) return undefined;
  const steps = relative.split(system.sep === '/' ? '/' : /[/\\]/).filter((step) => step !== '' && step !== '.');
  return steps.includes('..') ? undefined : steps;
}
