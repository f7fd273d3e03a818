import { languageCalled, languageOf, type Language } from './languages';

const CPP_ONLY =
  /^[ \t]*(?:namespace\s+[\w:]*\s?\{|template ?<|class \w[\w ]{0,80}(?:[:{;]|\n\{)|(?:public|private|protected):|using \w|#include <[a-z_]+>)|\bstd::\w/m;

/** The language of a file, by its content where the path leaves doubt. */
export function detectLanguage(path: string, text: string): Language {
  const language = languageOf(path);
  if (/\.h$/i.test(path) && CPP_ONLY.test(text)) return languageCalled('cpp') ?? language;
  // A language from Linguist has an empty `extensions`. Many of them share an extension such as `.cgi`, so `#!`
  // decides.
  if ((language.id === 'text' || !language.extensions) && text.startsWith('#!')) {
    const interpreter = interpreterOf(text);
    return interpreter?.category === 'code' ? interpreter : { ...language, category: 'code' };
  }
  // Projects such as Django keep their reStructuredText in `.txt` files.
  if (language.id === 'text' && /^\.\. (?:[\w-]+::|_[\w-]+:$)/m.test(text)) return languageCalled('rst') ?? language;
  return language;
}

function interpreterOf(script: string): Language | undefined {
  const words = (/^#!(.{0,200})/.exec(script)?.[1] ?? '').trim().split(/\s+/);
  const program = words.map((word) => word.slice(word.lastIndexOf('/') + 1)).find((word) => !/^env$|^-|=/.test(word));
  // As an interpreter, `tsx` runs plain TypeScript.
  return languageCalled(program === 'tsx' ? 'ts' : (program ?? '').replace(/[\d.]+$/, ''));
}
