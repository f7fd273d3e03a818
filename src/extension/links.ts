import * as vscode from 'vscode';
import { partOf, placeName } from '../text/passage';
import { registerCommand } from './commands';
import type { Indexes } from './indexes';
import { escapeMarkdown } from './literal';
import { openPassage, type Place } from './open-passage';
import { openInBrowser } from './sites/open-page';

export const OPEN_PLACE = 'codecite.openPlace';

/** Markdown in which only links to the given commands work. All text in it must have been escaped. */
export function trustedMarkdown(text: string, ...enabledCommands: string[]): vscode.MarkdownString {
  return Object.assign(new vscode.MarkdownString(text), { isTrusted: { enabledCommands } });
}

/** The editor decodes a link's arguments more than once, which would change a path with `%`. Base64 passes unharmed. */
export function commandLink(label: string, command: string, argument: unknown, title: string): string {
  const packed = Buffer.from(JSON.stringify(argument)).toString('base64url');
  return `[${escapeMarkdown(label)}](command:${command}?%22${packed}%22 "${escapeMarkdown(title)}")`;
}

/** Registers a command that `commandLink` links to. */
export function registerLinkCommand<Argument>(id: string, run: (argument: Argument) => unknown): vscode.Disposable {
  return registerCommand(id, (packed: string) =>
    run(JSON.parse(Buffer.from(packed, 'base64url').toString()) as Argument),
  );
}

/**
 * A link in a hover moves the focus to its target, since the hover closes. A link in a chat leaves the focus in the
 * chat.
 */
type LinkedPlace = Place & { preserveFocus?: boolean };

export function placeLink(label: string, linked: LinkedPlace, remark = ''): string {
  const { path, startLine, endLine, preserveFocus } = linked;
  const place = { path, startLine, endLine, ...partOf(linked), preserveFocus };
  return commandLink(label, OPEN_PLACE, place, placeName(place) + remark);
}

export function registerPlaceLinks(indexes: Indexes): vscode.Disposable {
  return registerLinkCommand(OPEN_PLACE, async ({ preserveFocus = false, ...place }: LinkedPlace) => {
    const [path = place.path] = await indexes.currentPaths(place.path);
    await openPassage(indexes, { ...place, path }, { preserveFocus });
    await openInBrowser(indexes, { ...place, path });
  });
}
