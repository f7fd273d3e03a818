// Reads programs' messages, each in English and in another language, from what fetch.sh unpacked.
import fs from 'node:fs';
import path from 'node:path';

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');
const filesIn = (folder, pattern) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => pattern.test(file))
    .sort()
    .map((file) => path.join(folder, file));

/** Joins two maps from a message's id to its text. */
const paired = (english, translated) =>
  [...translated].flatMap(([id, text]) => (english.has(id) ? [[english.get(id), text]] : []));

function* visualStudioCode(folder) {
  const call = /localize2?\(\s*(\d+),\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/g;
  const calls = filesIn(path.join(folder, 'codingame-monaco-vscode-api'), /\.js$/).flatMap((file) => [
    ...read(file).matchAll(call),
  ]);
  const english = new Map(calls.map(([, id, text]) => [Number(id), text.slice(1, -1)]));
  for (const pack of fs.readdirSync(folder).filter((name) => /language-pack-[a-z-]+$/.test(name))) {
    const lines = read(folder, pack, 'translations/main.i18n.json.js').split('\n').slice(1);
    yield [pack.split('language-pack-')[1], paired(english, lines.entries())];
  }
}

function* typeScript(folder) {
  const lib = path.join(folder, 'typescript/lib');
  const messages = read(lib, 'typescript.js').matchAll(/ diag\(\d+, [^,]+, "(\w+)", (.*)/g);
  const english = new Map([...messages].map(([, id, text]) => [id, text]));
  for (const file of filesIn(lib, /diagnosticMessages/)) {
    yield [path.basename(path.dirname(file)), paired(english, Object.entries(JSON.parse(read(file))))];
  }
}

function* lighthouse(folder) {
  const locales = path.join(folder, 'lighthouse/shared/localization/locales');
  const messagesOf = (file) =>
    new Map(Object.entries(JSON.parse(read(file))).map(([id, { message }]) => [id, message]));
  const english = messagesOf(path.join(locales, 'en-US.json'));
  for (const file of filesIn(locales, /(?<!-X.)\.json$/)) {
    yield [path.basename(file, '.json'), paired(english, messagesOf(file))];
  }
}

/** Version 5 of Chromium's .pak: a 12-byte header, then an id and an offset for each text. */
function messagesOfPak(file) {
  const bytes = fs.readFileSync(file);
  const entryAt = (at) => ({ id: bytes.readUInt16LE(12 + at * 6), start: bytes.readUInt32LE(14 + at * 6) });
  const entries = Array.from({ length: bytes.readUInt16LE(8) }, (_, at) => [
    entryAt(at).id,
    bytes.toString('utf8', entryAt(at).start, entryAt(at + 1).start),
  ]);
  return new Map(entries);
}

function* chromium(folder) {
  const locales = path.join(folder, 'debian/usr/lib/chromium/locales');
  const english = messagesOfPak(path.join(locales, 'en-US.pak'));
  for (const file of filesIn(locales, /^[a-z]+(-\w\w)?\.pak$/)) {
    yield [path.basename(file, '.pak'), paired(english, messagesOfPak(file))];
  }
}

const localeOf = (file) => path.basename(path.dirname(path.dirname(file)));

/** A .mo file has two tables of lengths and offsets: the originals' and the translations'. */
function* postgres(folder) {
  for (const file of filesIn(path.join(folder, 'debian/usr/share/locale'), /\.mo$/)) {
    const bytes = fs.readFileSync(file);
    const textAt = (table, at) => {
      const [length, start] = [0, 4].map((field) => bytes.readUInt32LE(bytes.readUInt32LE(table) + at * 8 + field));
      return bytes.toString('utf8', start, start + length).split('\0')[0];
    };
    yield [localeOf(file), Array.from({ length: bytes.readUInt32LE(8) }, (_, at) => [textAt(12, at), textAt(16, at)])];
  }
}

function* openStack(folder) {
  for (const file of filesIn(path.join(folder, 'openstack'), /\.po$/)) {
    const entries = read(file)
      .replaceAll('"\n"', '')
      .matchAll(/^msgid "(.+)"\nmsgstr "(.+)"$/gm);
    yield [localeOf(file), [...entries].map(([, english, translated]) => [english, translated])];
  }
}

/** Placeholders, markup, links and escapes are in no language. */
const NOT_WORDS = /\\[nrt]|%(\(\w+\)|\d+\$)?[-\d.]*l*[a-zA-Z]|\$?\{\w*\}|\$\w+|<[^>]*>|\]\([^)]*\)|https?:\S+|`[^`]*`/g;
const withoutMarkup = (text) => text.replace(/\(&&?\w\)|&&?/g, '').replace(NOT_WORDS, ' ');

/** By language, without its region: pairs of an English message and its translation. */
export function messagesByLanguage(folder, languages) {
  const found = new Map(languages.map((language) => [language, new Map()]));
  for (const source of [visualStudioCode, typeScript, lighthouse, chromium, postgres, openStack]) {
    for (const [locale, pairs] of source(folder)) {
      const known = found.get(locale.split(/[-_]/)[0]);
      for (const pair of known ? pairs : []) {
        const [english, translated] = pair.map(withoutMarkup);
        if (!translated.includes(english.trim())) known.set(translated, english);
      }
    }
  }
  return new Map([...found].map(([language, known]) => [language, [...known].map((pair) => pair.reverse())]));
}

/** SCOWL's words, without names. */
export function englishWords(folder) {
  const lists = ['american-english', 'british-english'].map((list) => read(folder, 'debian/usr/share/dict', list));
  return lists.join('\n').match(/^[a-z]+$/gm);
}
