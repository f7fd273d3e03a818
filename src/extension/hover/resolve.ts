import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { SymbolDefinition } from '../../engine/index';
import type { Indexes } from '../indexes';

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
  /** The code does not prove that the name means one of the candidates. */
  isGuess: boolean;
}

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/u;
/** A language server that is still loading the project must not hold the hover back. */
const SERVER_TIMEOUT_MS = 1000;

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
  const definitions = (await indexes.local.definitions(name, signal)).filter(({ kind }) => kind !== 'section');
  if (definitions.length === 0) return undefined;

  const targets = await askLanguageServer(indexes, 'vscode.executeDefinitionProvider', document.uri, position);
  const place = {
    path: file,
    line: position.line + 1,
    text: document.lineAt(position).text,
    column: range.start.character,
  };
  // A target that is none of our definitions is a local variable or a library's name.
  const isTarget = (definition: SymbolDefinition) => targets.some((target) => pointsAt(target, definition));
  const byIndex = targets.length === 0;
  const meaning = byIndex
    ? await indexes.local.meaning({ ...place, name }, signal)
    : { definitions: definitions.filter(isTarget), isCertain: true };
  const candidates = preferBodies(meaning.definitions);
  const shared = definitions.filter(({ declarationOnly }) => !declarationOnly).length > 1;
  return candidates.length > 0 ? { name, range, candidates, shared, byIndex, isGuess: !meaning.isCertain } : undefined;
}

/** A prototype and its body are one thing. */
function preferBodies(definitions: SymbolDefinition[]): SymbolDefinition[] {
  const owners = new Set(definitions.filter((one) => !one.declarationOnly).map(({ container }) => container.at(-1)));
  return definitions.filter(({ declarationOnly, container }) => !declarationOnly || !owners.has(container.at(-1)));
}

/** The places that a language server names for a position, or none if there is no server or it is slow. */
export async function askLanguageServer(indexes: Indexes, command: string, uri: vscode.Uri, position: vscode.Position) {
  const asked = vscode.commands.executeCommand<(vscode.Location | vscode.LocationLink)[]>(command, uri, position);
  const found = await Promise.race([asked, pause(SERVER_TIMEOUT_MS, [])]).catch(() => []);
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
