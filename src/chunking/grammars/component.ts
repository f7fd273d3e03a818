import { blank, type Grammar } from './grammar';
import { tsx, typescript } from './javascript';

/** A script starts its line or follows a tag. Comments are matched so that a script within one is passed over. */
const SCRIPT =
  /<!--[^]*?(?=-->|$(?![^]))|((?:^|>)[ \t]*<script\b(?:"[^"]{0,500}"|[^">]){0,500}>)([^]*?)(?=<\/script|$(?![^]))/gim;

/** A Vue or Svelte file: its scripts are parsed where they stand, and the rest is cut as text. */
export const component: Grammar = {
  ...typescript,
  embedded: true,
  wasmFor: (text) => (/<script\b[^>]{0,500}\blang=["']?[jt]sx/i.test(text) ? tsx.wasm : undefined),
  prepare(text) {
    let scripts = '';
    for (const { index, 1: tag, 2: script = '' } of text.matchAll(SCRIPT)) {
      if (tag) scripts += blank(text.slice(scripts.length, index + tag.length)) + script;
    }
    return scripts + blank(text.slice(scripts.length));
  },
};
