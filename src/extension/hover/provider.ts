import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { SymbolDefinition } from '../../engine/index';
import { messageOf } from '../../text/errors';
import { CHOOSE_MODEL, offer, signalOf } from '../commands';
import type { Indexes } from '../indexes';
import { commandLink, OPEN_PLACE, registerLinkCommand, trustedMarkdown } from '../links';
import type { Explanations } from './explanations';
import { callsOf, mentionsOf, readSignature, usesOf } from './facts';
import {
  renderCalls,
  renderCandidates,
  renderExplanation,
  renderMention,
  renderOrigin,
  renderSignature,
  renderUses,
} from './render';
import { resolveName, type HoveredName } from './resolve';

const EXPLAIN = 'codecite.explainDefinition';
/** A mouse that only crosses a name should not wake the model. */
const AUTOMATIC_PAUSE_MS = 700;
/** A wildcard is the weakest match, which puts our part below the language server's. */
const FILES = '*';

interface ExplainLink {
  definition: SymbolDefinition;
  uri: string;
  line: number;
  character: number;
}

const placeOf = ({ path, line }: SymbolDefinition) => `${path}:${line}`;

type Section = (hovered: HoveredName, uri: vscode.Uri, signal: AbortSignal) => Promise<string | undefined>;

export function registerHover(indexes: Indexes, explanations: Explanations, log: vscode.LogOutputChannel) {
  const setting = (name: string, document: vscode.TextDocument) =>
    vscode.workspace.getConfiguration('codecite.hover', document).get(name) === true;

  const facts: Section = async (hovered, uri, signal) => {
    const [definition, ...others] = hovered.candidates;
    if (!definition || others.length > 0) return renderCandidates(hovered.candidates);
    const [signature, calls, uses, mentions, explanation] = await Promise.all([
      hovered.byIndex ? readSignature(indexes.local, definition) : undefined,
      callsOf(indexes.local, definition, signal),
      usesOf(indexes, hovered, definition, uri, signal),
      mentionsOf(indexes.local, definition, hovered.shared, signal),
      explanations.known(definition),
    ]);
    const { line, character } = hovered.range.start;
    const link = { definition, uri: uri.toString(), line, character } satisfies ExplainLink;
    const offered = commandLink('Explain', EXPLAIN, link, 'Ask the model for a short explanation');
    const explain = explanation ? [] : [explanations.awaited.has(placeOf(definition)) ? '*Explaining…*' : offered];
    return [
      ...(signature ? renderSignature(signature, definition) : []),
      ['**Codecite**', ...explain, ...(hovered.byIndex ? [renderOrigin(definition, hovered.isGuess)] : [])].join(' · '),
      ...renderUses(uses),
      ...renderCalls(calls),
      ...(explanation ? [renderExplanation(explanation)] : []),
      ...mentions.map(renderMention),
    ].join('\n\n');
  };

  const automaticExplanation: Section = async ({ candidates: [definition, ...others] }, _uri, signal) => {
    if (!definition || others.length > 0 || (await explanations.known(definition))) return undefined;
    await pause(AUTOMATIC_PAUSE_MS, undefined, { signal });
    const answer = await explanations.write(definition, { signal, localOnly: true });
    return answer.text ? renderExplanation(answer) : undefined;
  };

  const provide = (section: Section, switches: string[]) =>
    vscode.languages.registerHoverProvider(FILES, {
      async provideHover(document, position, token) {
        if (indexes.unavailable || !switches.every((name) => setting(name, document))) return undefined;
        const signal = signalOf(token);
        try {
          const hovered = await resolveName(indexes, document, position, signal);
          const text = hovered && (await section(hovered, document.uri, signal));
          return text ? new vscode.Hover(trustedMarkdown(text, OPEN_PLACE, EXPLAIN), hovered.range) : undefined;
        } catch (error) {
          if (!signal.aborted) log.warn(`Hover: ${messageOf(error)}`);
          return undefined;
        }
      },
    });

  // The editor shows each provider's part as it arrives, so the model holds back neither our facts nor other hovers.
  // The part of the provider registered last is shown first.
  return vscode.Disposable.from(
    provide(automaticExplanation, ['enabled', 'explainAutomatically']),
    provide(facts, ['enabled']),
    registerLinkCommand(EXPLAIN, (link: ExplainLink) => explainInHover(explanations, link)),
  );
}

async function explainInHover(explanations: Explanations, link: ExplainLink) {
  const { definition } = link;
  const place = placeOf(definition);
  if (explanations.awaited.has(place)) return;
  explanations.awaited.add(place);
  // Progress is shown in the hover too, since the user is looking there and not at the notification.
  const shown = showHoverAgain(link);
  const cursor = vscode.window.activeTextEditor?.selection;
  const answer = await writeWithProgress(explanations, definition).finally(() => explanations.awaited.delete(place));
  await shown;
  // Showing the hover moves the cursor, so it is done only if the user has not moved it since.
  const editor = vscode.window.activeTextEditor;
  const isStillThere = editor && cursor?.isEqual(editor.selection) && (await showHoverAgain(link));
  if (!answer) return;
  if (!answer.text || !answer.complete) {
    const why = answer.warnings.map(({ text }) => text).join(' ') || 'The model gave no explanation.';
    return void offer('showWarningMessage', why, CHOOSE_MODEL);
  }
  if (!isStillThere) void offer('showInformationMessage', `The explanation of ${definition.name} is now in its hover.`);
}

/** Undefined if the user cancels it. */
async function writeWithProgress(explanations: Explanations, definition: SymbolDefinition) {
  const title = `Explaining ${definition.name}`;
  return vscode.window.withProgress(
    { title, location: vscode.ProgressLocation.Notification, cancellable: true },
    async (_progress, token) => {
      const written = await explanations.write(definition, { signal: signalOf(token), localOnly: false });
      return token.isCancellationRequested ? undefined : written;
    },
  );
}

/** A hover opens only at the cursor of the active editor. Returns whether that is the link's. */
async function showHoverAgain({ uri, line, character }: ExplainLink): Promise<boolean> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.uri.toString() !== uri) return false;
  editor.selection = new vscode.Selection(line, character, line, character);
  await vscode.commands.executeCommand('editor.action.hideHover');
  await vscode.commands.executeCommand('editor.action.showHover', { focus: 'noAutoFocus' });
  return true;
}
