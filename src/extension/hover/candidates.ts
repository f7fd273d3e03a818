// What a name means where no language server says so. Only the text's own evidence narrows it, never a ranking.
import path from 'node:path';
import type { SymbolDefinition } from '../../engine/index';

interface Use {
  path: string;
  line: number;
  /** The text of the line up to the name. */
  before: string;
}

/** File extensions whose code can name each other's definitions. */
const FAMILIES = [
  ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'vue', 'svelte'],
  ['c', 'h', 'cc', 'cpp', 'cxx', 'hh', 'hpp', 'hxx', 'inc', 'm', 'mm'],
  ['java', 'kt', 'kts', 'scala', 'sc'],
  ['py', 'pyi', 'ipynb'],
  ['ex', 'exs'],
  ['rb', 'rake'],
  ['sh', 'bash', 'bats'],
];

/** The families in which a bare name is never a method that another file defines: there is no implicit `this`. */
const EXPLICIT_RECEIVER = new Set(['ts', 'py', 'go', 'rs', 'php', 'lua']);

const MEMBER_OF = /([\p{L}\p{N}_$]*)(?:\??\.|::|->)$/u;
const CLOSED_STRINGS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
/** A quote after `&` or `<` starts a Rust lifetime. */
const OPEN_STRING_OR_COMMENT = /"|(?<![&<])'|(?:^|\s)(?:\/\/|#\s|--\s)|\/\*(?!.*\*\/)/;

export function chooseDefinitions(definitions: SymbolDefinition[], use: Use): SymbolDefinition[] {
  const reachable = definitions.filter((definition) => familyOf(definition.path) === familyOf(use.path));
  const inFile = reachable.filter((definition) => definition.path === use.path);
  const owner = MEMBER_OF.exec(use.before)?.[1];
  const neverMethod = owner === undefined && EXPLICIT_RECEIVER.has(familyOf(use.path));
  const narrower = [
    inFile.filter(({ line }) => line === use.line),
    reachable.filter(({ container }) => owner && container.at(-1) === owner),
    inFile.filter(({ container }) => owner === undefined && container.length === 0),
    reachable.filter(({ kind, path }) => neverMethod && (kind !== 'method' || path === use.path)),
  ];
  return narrower.find((choice) => choice.length > 0) ?? reachable;
}

/** A prototype and its body are one thing. */
export function preferBodies(definitions: SymbolDefinition[]): SymbolDefinition[] {
  const owners = new Set(definitions.filter((one) => !one.declarationOnly).map(({ container }) => container.at(-1)));
  return definitions.filter(({ declarationOnly, container }) => !declarationOnly || !owners.has(container.at(-1)));
}

/** The index knows on which lines a name is code. This tells a string or comment on such a line from the code. */
export function isInert(before: string): boolean {
  return OPEN_STRING_OR_COMMENT.test(before.replace(CLOSED_STRINGS, ''));
}

function familyOf(file: string): string {
  const extension = path.posix.extname(file).slice(1).toLowerCase();
  return FAMILIES.find((family) => family.includes(extension))?.[0] ?? extension;
}
