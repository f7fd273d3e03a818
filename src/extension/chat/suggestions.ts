import type { OutlineEntry } from '../../engine/index';

export const TYPES = new Set(['class', 'interface', 'type', 'enum']);

/** Questions for an empty chat, about the most used things in the workspace's main files. */
export function suggestQuestions(outline: OutlineEntry[]): string[] {
  if (outline.length === 0) return [];
  // The first of each file, then the second of each, so that the questions are about different files.
  const symbols = [0, 1, 2].flatMap((place) => outline.flatMap(({ symbols }) => symbols[place] ?? []));
  const action = symbols.find(({ kind, name }) => kind === 'function' && name.length > 3);
  const type = symbols.find(({ kind }) => TYPES.has(kind));
  const section = symbols.find(({ kind }) => kind === 'section');
  const drawn = [
    action && `How does \`${action.name}\` work?`,
    type && `Where is \`${type.name}\` used, and what for?`,
    outline[0] && `What is \`${outline[0].path}\` responsible for?`,
    section && `What do the docs say about "${section.name}"?`,
  ];
  return ['What does this project do?', ...drawn.filter((question) => question !== undefined).slice(0, 3)];
}
