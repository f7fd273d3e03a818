import * as vscode from 'vscode';

/**
 * The untitled editors that a question may draw on, by their titles, which serve as paths. One that has a path is left
 * out, since it will become a file that an ignore rule may cover. So is `.env` text, which is secret under any name.
 */
export function untitledDocuments(): Map<string, vscode.TextDocument> {
  const documents = vscode.workspace.textDocuments.filter(
    ({ uri, languageId }) => uri.scheme === 'untitled' && /^Untitled-\d+$/.test(uri.path) && languageId !== 'dotenv',
  );
  return new Map(documents.map((document) => [document.uri.path, document]));
}
