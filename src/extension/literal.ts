// The editor gives meaning to some characters in each place where it shows text. These keep text from files as text.

const ZERO_WIDTH_SPACE = '\u200b';

/** A QuickPick draws `$(document)` as an icon. */
export const withoutIcons = (text: string) => text.replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`);

/** A notification makes `[title](command:…)` a link. */
export const withoutLinks = (text: string) => text.replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);

/** One line of Markdown that shows exactly this text. */
export const escapeMarkdown = (text: string) => text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
