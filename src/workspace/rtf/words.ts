// What RTF's control words mean, as far as text needs them.

/** Where the text of a group goes. */
export type Destination = 'body' | 'note' | 'marker' | 'fonts' | 'styles' | 'nowhere';

const all = (destination: Destination, words: string) => words.split(/\s+/).map((word) => [word, destination] as const);

export const DESTINATIONS = new Map([
  ...all('body', 'shptxt'),
  ...all('note', 'footnote'),
  ...all('marker', 'listtext pntext'),
  ...all('fonts', 'fonttbl'),
  ...all('styles', 'stylesheet'),
  ...all(
    'nowhere',
    `colortbl info pict objdata fldinst sp shprslt nonshppict nonesttables xe tc listtable listoverridetable revtbl
    NeXTGraphic header headerl headerr headerf footer footerl footerr footerf`,
  ),
]);

/** `\*` marks a group that a reader may pass over. These are read nonetheless, since they hold text. */
export const WORTH_READING = new Set(['footnote', 'shpinst', 'nesttableprops']);

export const CHARACTERS = new Map(
  Object.entries({
    line: '\n',
    tab: '\t',
    nestcell: ' ',
    emdash: '—',
    endash: '–',
    emspace: ' ',
    enspace: ' ',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    '~': '\u00a0',
    _: '\u2011',
  }),
);

/** By the value of a font's `\fcharset`. Any other font is in the document's code page. */
export const CODE_PAGES = new Map(
  Object.entries({
    77: 'macintosh',
    128: 'cp932',
    129: 'cp949',
    134: 'cp936',
    136: 'cp950',
    161: 'cp1253',
    162: 'cp1254',
    163: 'cp1258',
    177: 'cp1255',
    178: 'cp1256',
    186: 'cp1257',
    204: 'cp1251',
    222: 'cp874',
    238: 'cp1250',
  }).map(([charset, codePage]) => [Number(charset), codePage]),
);
