// The editor gives meaning to some characters in each place where it shows text. These keep text from files as text.

const ZERO_WIDTH_SPACE = '\u200b';

/** A QuickPick draws `$(document)` as an icon. */
export const withoutIcons = (text: string) => text.replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`);

/** A notification makes `[title](command:…)` a link. */
export const withoutLinks = (text: string) => text.replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);

/** Markdown takes it for a space, so that the mark before it opens no emphasis. */
const ZERO_WIDTH_NO_BREAK_SPACE = '\ufeff';
const EMPHASIS_OPENING = /([*~])\1*(?=[^\s*~].*\1)|(?<![\p{L}\p{N}_])_+(?=[^\s_].*_(?![\p{L}\p{N}]))/gu;

/** A QuickPick shows a row's description and detail as text, and as Markdown in their tooltips. Escapes would show. */
export const asRowDetail = (text: string) =>
  withoutLinks(withoutIcons(text))
    .replace(/^(?=[#>[]|[-+*_~`]{3}|(?:[-+*]|\d+[.)])\s)/, ZERO_WIDTH_SPACE)
    .replace(/\\(?=[!-/:-@[-`{-~])/g, `$&${ZERO_WIDTH_SPACE}`)
    .replace(EMPHASIS_OPENING, `$&${ZERO_WIDTH_NO_BREAK_SPACE}`);

/** One line of Markdown that shows exactly this text. */
export const escapeMarkdown = (text: string) => text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
