import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { FileReferences, SymbolDefinition } from '../../engine/index';
import type { Indexes } from '../indexes';
import { chooseDefinitions, isInert, preferBodies } from './candidates';

/** A name under the mouse that the workspace defines. */
export interface HoveredName {
  name: string;
  range: vscode.Range;
  /** One where it is certain; else all that the name could mean. */
  candidates: SymbolDefinition[];
  /** Other things in the workspace have the same name. */
  shared: boolean;
  /** No language server knows the name, so the editor cannot go to its definition either. */
  byIndex: boolean;
  /** Uses of the name, whatever it means there. */
  references: FileReferences[];
}

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/u;
/** A language server that is still loading the project must not hold the hover back. */
const SERVER_PATIENCE_MS = 1000;

export async function resolveName(
  indexes: Indexes,
  document: vscode.TextDocument,
  position: vscode.Position,
  signal: AbortSignal,
): Promise<HoveredName | undefined> {
  const file = indexes.pathOf(document.uri);
  const range = document.getWordRangeAtPosition(position, NAME);
  if (!file || !range) return undefined;
  const name = document.getText(range);
  const definitions = (await indexes.index.definitions(name, signal)).filter(({ kind }) => kind !== 'section');
  if (definitions.length === 0) return undefined;

  const [targets, references] = await Promise.all([
    askLanguageServer(indexes, 'vscode.executeDefinitionProvider', document.uri, position),
    indexes.index.references(name, signal),
  ]);
  const { text } = document.lineAt(position);
  const before = text.slice(0, range.start.character);
  const line = position.line + 1;
  let candidates: SymbolDefinition[];
  if (targets.length > 0) {
    // A target that is none of our definitions is a local variable or a library's name.
    candidates = definitions.filter((definition) => targets.some((target) => pointsAt(target, definition)));
  } else {
    const uses = references.find((used) => used.path === file)?.uses ?? [];
    const isUse = uses.some((use) => (document.isDirty ? text.includes(use.text.trim()) : use.line === line));
    const isDefinition = definitions.some((definition) => definition.path === file && definition.line === line);
    const inCode = (isUse || isDefinition) && !isInert(before);
    candidates = inCode ? chooseDefinitions(definitions, { path: file, line, before }) : [];
  }
  candidates = preferBodies(candidates);
  const shared = definitions.filter(({ declarationOnly }) => !declarationOnly).length > 1;
  return candidates.length > 0
    ? { name, range, candidates, shared, byIndex: targets.length === 0, references }
    : undefined;
}

/** The places that a language server names for a position, or none if there is no server or it is slow. */
export async function askLanguageServer(indexes: Indexes, command: string, uri: vscode.Uri, position: vscode.Position) {
  const asked = vscode.commands.executeCommand<(vscode.Location | vscode.LocationLink)[]>(command, uri, position);
  const found = await Promise.race([asked, pause(SERVER_PATIENCE_MS, [])]).catch(() => []);
  return found.map((place) => {
    const [target, range] =
      'targetUri' in place
        ? [place.targetUri, place.targetSelectionRange ?? place.targetRange]
        : [place.uri, place.range];
    return { path: indexes.pathOf(target), line: range.start.line + 1 };
  });
}

/** Servers point at the name or at the decorators above it. Lower down, a local may have the same name. */
function pointsAt(target: { path?: string; line: number }, definition: SymbolDefinition): boolean {
  return target.path === definition.path && target.line >= definition.startLine && target.line <= definition.line;
}
