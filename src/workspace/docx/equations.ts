import { named, textOf, valueOf, type XmlElement } from '../xml';

/** What the layouts below ask their element for. */
export const EQUATION_PARTS = 'm:e m:num m:den m:sub m:sup m:deg m:fName m:lim m:chr m:begChr m:endChr m:sepChr'.split(
  ' ',
);

const partsOf = (element: XmlElement, name: string) =>
  named(element.children, name).map(({ children }) => textOf(children));
const part = (element: XmlElement, name: string) => partsOf(element, name).join('');
const grouped = (text: string) => (/^[\p{L}\p{N}_.]*$|^\([^()]*\)$/u.test(text) ? text : `(${text})`);
const marked = (mark: string, text: string) => text && mark + grouped(text);
const scripts = (element: XmlElement) => marked('_', part(element, 'm:sub')) + marked('^', part(element, 'm:sup'));
const scripted = (element: XmlElement) => part(element, 'm:e') + scripts(element);
const base = (element: XmlElement) => part(element, 'm:e');

/** How each structure of an equation is written on one line, much as it is typed into Word. */
export const EQUATION_LAYOUTS = new Map<string, (element: XmlElement) => string>(
  Object.entries({
    'm:f': (element) => `${grouped(part(element, 'm:num'))}/${grouped(part(element, 'm:den'))}`,
    'm:sSub': scripted,
    'm:sSup': scripted,
    'm:sSubSup': scripted,
    'm:sPre': (element) => `${scripts(element)} ${base(element)}`,
    'm:rad': (element) => `${marked('^', part(element, 'm:deg'))}√${grouped(base(element))}`,
    'm:nary': (element) => `${valueOf(element, 'm:chr') ?? '∫'}${scripts(element)} ${base(element)}`,
    'm:func': (element) => `${part(element, 'm:fName')} ${base(element)}`,
    'm:limLow': (element) => base(element) + marked('_', part(element, 'm:lim')),
    'm:limUpp': (element) => base(element) + marked('^', part(element, 'm:lim')),
    'm:d': (element) =>
      (valueOf(element, 'm:begChr') ?? '(') +
      partsOf(element, 'm:e').join(valueOf(element, 'm:sepChr') ?? '|') +
      (valueOf(element, 'm:endChr') ?? ')'),
    'm:mr': (element) => `${partsOf(element, 'm:e').join(', ')}; `,
    'm:eqArr': (element) => partsOf(element, 'm:e').join('\n'),
    'm:acc': base,
    'm:bar': base,
    'm:box': base,
    'm:borderBox': base,
    'm:groupChr': base,
    'm:phant': base,
  } satisfies Record<string, (element: XmlElement) => string>),
);
