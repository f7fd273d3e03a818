import * as linguist from 'linguist-languages';
import type { Language } from './languages';

interface Entry {
  name: string;
  type: string;
  group?: string;
  aliases?: readonly string[];
  interpreters?: readonly string[];
  extensions?: readonly string[];
  filenames?: readonly string[];
}

/** Linguist calls these data, but they declare and use names as code does. */
const SCHEMAS_AND_SCRIPTS =
  /^(?:ASN\.1|Avro IDL|Cloud Firestore Security Rules|FlatBuffers|GN|Kusto|Lark|Prisma|RBS|Soong|SPARQL|SpiceDB Schema|TMDL|Type Language|Vespa Schema Definition|WebAssembly Interface Type|YANG|Zmodel)$/;
/** Linguist calls these markup or data, but they are written to be read. */
const DOCUMENTS =
  /^(?:API Blueprint|BBCode|BibTeX|Bikeshed|Cooklang|D2|E-mail|Ecmarkup|IRC log|Mermaid|PlantUML|Rich Text Format|Roff|Roff Manpage|RUNOFF|SubRip Text|WebVTT)$/;

function categoryOf({ name, type }: Entry): Language['category'] {
  if (type === 'prose' || DOCUMENTS.test(name)) return 'prose';
  return type === 'data' && !SCHEMAS_AND_SCRIPTS.test(name) ? 'data' : 'code';
}

/** The languages of GitHub's Linguist. */
export interface Linguist {
  /** By a whole file name, in its own case, or by an extension with its dot, in lower case. */
  byFile: Map<string, Language>;
  byExtension: Map<string, Language>;
  /**
   * By a name, an alias or an interpreter: the language itself, then the other languages that some of its files are
   * classed as.
   */
  byName: Map<string, Language[]>;
}

/** `ownRow` gives the row of our own table for a name or an extension. Such a row also takes Linguist's other files. */
export function readLinguist(ownRow: (word: string) => Language | undefined): Linguist {
  const entries: Entry[] = Object.values(linguist);
  const namesOf = ({ name, aliases = [] }: Entry) => [name.toLowerCase(), ...aliases];
  const languages = new Map(
    entries.map((entry): [Entry, Language] => {
      const own = ownRow(entry.extensions?.[0] ?? '');
      if (own && namesOf(entry).some((name) => ownRow(name) === own)) return [entry, own];
      return [
        entry,
        { id: entry.name.toLowerCase().replaceAll(' ', '-'), category: categoryOf(entry), extensions: '' },
      ];
    }),
  );
  const indexBy = (keysOf: (entry: Entry) => readonly string[] | undefined) => {
    const claims = new Map<string, Entry[]>();
    for (const entry of entries)
      for (const key of keysOf(entry) ?? []) claims.set(key, [...(claims.get(key) ?? []), entry]);
    return new Map([...claims].map(([key, candidates]) => [key, languageForKey(key, candidates, languages)]));
  };
  const extensionsOf = ({ extensions = [] }: Entry) => extensions.map((extension) => extension.toLowerCase());
  const byExtension = indexBy(extensionsOf);
  const byName = new Map<string, Language[]>();
  for (const [entry, language] of languages) {
    const shared = extensionsOf(entry).flatMap((extension) =>
      ownRow(extension) ? [] : (byExtension.get(extension) ?? []),
    );
    const all = [...new Set([language, ownRow(entry.extensions?.[0] ?? '') ?? language, ...shared])];
    for (const name of [language.id, ...namesOf(entry)]) byName.set(name, all);
    for (const name of entry.interpreters ?? []) if (!byName.has(name)) byName.set(name, all);
  }
  return { byFile: indexBy(({ filenames }) => filenames), byExtension, byName };
}

/**
 * Where several languages claim an extension, as Apex, VBA and TeX claim `.cls`, we do not guess: the extension becomes
 * a language of its own.
 */
function languageForKey(key: string, candidates: Entry[], languages: Map<Entry, Language>): Language {
  // A dialect gives way to the language of its group.
  const claimants = candidates
    .filter(({ name, group }) => !candidates.some((other) => other.name === group && other.name !== name))
    .flatMap((entry) => languages.get(entry) ?? []);
  const [first] = claimants;
  if (first && claimants.every((language) => language === first)) return first;
  const category = (['code', 'prose'] as const).find((each) => claimants.some(({ category }) => category === each));
  return { id: key.toLowerCase().replace(/^\./, ''), category: category ?? 'data', extensions: '' };
}
