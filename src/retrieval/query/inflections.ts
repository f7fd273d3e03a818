import { termOf } from '../../text/words';

interface Script {
  letters: RegExp;
  /** What must be left of a word without its ending. */
  shortestStem: number;
  endings: string[];
  /** Articles and prepositions that are written as part of the word. */
  beginnings?: string[];
}

const listOf = (text: string) => ['', ...text.split(/\s+/)];

/**
 * The index stems English only: a stemmer must know the language, and neither a chunk nor a one-word query tells it.
 * So the other forms of a word are sought at query time, from the endings of all languages that share its script.
 */
const SCRIPTS: Script[] = [
  {
    letters: /^\p{sc=Cyrillic}+$/u,
    shortestStem: 3,
    endings: listOf(`а я о е ы и у ю ь й і ї ом ем ой ей ою ею ью ам ям ах ях ов ев ів ами ями ові ок ек ка ки ку ке кой
      ия ие ии ию ий ием ией иям иях иями ый ая яя ое ее ые ого его ому ему ым им ых их ую юю ыми ими ть ти ать ять ить
      еть ет ит ут ют ат ят ает яет ают яют ал ил ала ила али или ует уют овать ться аться ется ится ются ается аются
      ен ена ено ены ан ана ано аны ът та то те ите ата`),
  },
  {
    letters: /^\p{sc=Latin}+$/u,
    shortestStem: 4,
    endings: listOf(`e en er es em n s ern ens nen t et te ten st a o i as os is x ar ir ado ada ados adas ido ida an am
      ão ões al ais aux ez ent ée ées are ato ati y u ie ów om ach ami owi ou ech ům ovi ych ej ego na arna erna orna or
      ene ul ului ele ilor ler lar leri ları de da den dan in un ssa sta lla lle ok ek ak ban ben nak nek`),
  },
  {
    letters: /^\p{sc=Greek}+$/u,
    shortestStem: 3,
    endings: listOf('ος ου ο ε οι ων ους α ας ες η ης ι ια ιου ιων εις εων ατα ατος ατων ω ει ουν'),
  },
  {
    letters: /^\p{sc=Arabic}+$/u,
    shortestStem: 3,
    endings: listOf('ة ات ون ين ان ها ه هم ي'),
    beginnings: listOf('ال و وال ب بال ل لل'),
  },
  {
    letters: /^\p{sc=Hebrew}+$/u,
    shortestStem: 3,
    endings: listOf('ה ת ים ות י'),
    beginnings: listOf('ה ו ב ל מ וה'),
  },
  { letters: /^\p{sc=Devanagari}+$/u, shortestStem: 2, endings: listOf('ा े ी ों ें ियों ियां ियाँ ओं एं ना ने ता ते ती') },
];

const HEBREW_FINALS: Record<string, string> = { כ: 'ך', מ: 'ם', נ: 'ן', פ: 'ף', צ: 'ץ' };

/** What a lower-case word may be without its ending, longest first. The word itself is the first. */
export function stemsOf(word: string): string[] {
  const script = SCRIPTS.find(({ letters }) => letters.test(word));
  if (!script) return [word];
  const { endings, beginnings = [''], shortestStem } = script;
  const stems = beginnings
    .filter((beginning) => word.startsWith(beginning))
    .flatMap((beginning) =>
      endings
        .filter((ending) => word.endsWith(ending))
        .map((ending) => word.slice(beginning.length, word.length - ending.length)),
    );
  return [...new Set([word, ...stems.filter(({ length }) => length >= shortestStem)])].sort(
    (a, b) => b.length - a.length,
  );
}

/** The ways to write a word or stem whose letters depend on the region, or on their place in the word. */
function spellingsOf(word: string): string[] {
  const medial = Object.keys(HEBREW_FINALS).find((letter) => HEBREW_FINALS[letter] === word.at(-1));
  const last = medial ?? HEBREW_FINALS[word.slice(-1)];
  return [word, word.replaceAll('ß', 'ss'), ...(last ? [word.slice(0, -1) + last] : [])];
}

/** The terms of the forms that a lower-case word may take. Most are no words, and so match nothing. */
export function inflectionsOf(word: string): string[] {
  const script = SCRIPTS.find(({ letters }) => letters.test(word));
  if (!script || word.length < script.shortestStem) return [];
  const { endings, beginnings = [''] } = script;
  const stems = new Set(stemsOf(word).flatMap(spellingsOf));
  const forms = [...stems].flatMap((stem) =>
    beginnings.flatMap((beginning) => endings.map((ending) => termOf(beginning + stem + ending))),
  );
  return [...new Set(forms)];
}
