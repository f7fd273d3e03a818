/** What a word without quotes is: in `code` a variable, in `settings` text, and in `prose` either. */
export type Syntax = 'code' | 'settings' | 'prose';

const TEMPLATE_ENDING = /\.(?:example|sample|template|tmpl|tpl|dist|in|j2|erb|bak|old|orig)$/;
const SETTINGS =
  /\.(?:ini|cfg|cnf|conf|config|properties|ya?ml|toml|env|service)$|(?:^|\/)(?:\.?env|dockerfile|containerfile)(?:[._-]\w+)?$|\.dockerfile$|(?:^|\/)\.\w+(?:rc|config)$/;
const CODE =
  /\.(?:[cm]?[jt]sx?|pyi?|rb|go|rs|java|kts?|scala|groovy|swift|php|cs|[ch](?:pp|xx)?|cc|mm?|exs?|hs|lua|zig|dart|vue|svelte)$/;

/** A text without a path, such as a question, counts as prose. */
export function syntaxOf(path = ''): Syntax {
  const name = path.toLowerCase().replace(TEMPLATE_ENDING, '');
  return CODE.test(name) ? 'code' : SETTINGS.test(name) ? 'settings' : 'prose';
}
