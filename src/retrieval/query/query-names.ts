/** A word that the query may mean as a symbol. */
export interface Name {
  name: string;
  /** `Session` in `Session.send`. */
  qualifier?: string;
  /** 1 when it is written like code; less for a capitalised word or a qualifier. */
  certainty: number;
}

/** A file or a module, with the line where a stack trace gives one. */
export interface Place {
  path: string;
  line?: number;
}

const MAX_NAMES = 30;
const MAX_PLACES = 200;

export const NAME_SEPARATOR = /(?<=.)(?:\.|::|#|->|\\)(?=.)/;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|#|->|\\)[\p{L}_$][\p{L}\p{N}_$]*)*/gu;
const WRITTEN_LIKE_CODE = /_|.\p{Lu}\p{Ll}|\p{Ll}\p{Lu}/u;
const PLACE = /((?:[\p{L}\p{N}_@-]+[./\\])+[\p{L}_][\p{L}\p{N}_-]*)(?:(?:", line |[:(]| on line )(\d+))?/gu;

/** `isSymbol` says that the whole text is one name, however it is written. */
export function namesOf(text: string, isSymbol: boolean): Name[] {
  // `empty?` and `ask!` are names in some languages, and `log-error` in others.
  const names = new Map<string, Name>(
    isSymbol && /^[\w-]+[?!']?$/.test(text) ? [[` ${text}`, { name: text, certainty: 1 }]] : [],
  );
  for (const { 0: written, index } of text.matchAll(NAME)) {
    const parts = written.split(NAME_SEPARATOR);
    const marked = isSymbol || parts.length > 1 || text[index - 1] === '`' || text[index + written.length] === '(';
    const startsSentence = index === 0 || /[.?!:\n]\s*$/.test(text.slice(Math.max(0, index - 3), index));
    parts.forEach((name, at) => {
      const capitalised = /^\p{Lu}/u.test(name) && !startsSentence;
      const likeness = marked || WRITTEN_LIKE_CODE.test(name) ? 1 : capitalised ? 0.5 : 0;
      const certainty = at < parts.length - 1 ? likeness / 2 : likeness;
      const qualifier = parts[at - 1];
      const key = `${qualifier ?? ''} ${name}`;
      if (certainty > (names.get(key)?.certainty ?? 0)) names.set(key, { name, qualifier, certainty });
    });
  }
  return [...names.values()].slice(0, MAX_NAMES);
}

/** The frames of a stack trace come innermost first. */
export function placesOf(text: string): Place[] {
  // A run of this length is data, and looking for paths in it would take quadratic time.
  const matches = [...text.replace(/\S{300,}/g, ' ').matchAll(PLACE)];
  if (text.includes('most recent call last')) matches.reverse();
  return matches
    .slice(0, MAX_PLACES)
    .map(([, path = '', line]) => ({ path: path.replaceAll('\\', '/'), line: line ? Number(line) : undefined }));
}
