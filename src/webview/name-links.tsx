import type { ComponentChild } from 'preact';
import { GrowingText } from './growing-text';
import { send } from './host';
import { returnToInput } from './open-source';
import type { NameLink } from './protocol';

/** A whole name or path in prose. */
const WORD = /([\w$@](?:[\w$@./:-]*[\w$])?(?:\(\))?)/;

export interface Linking {
  turnId: string;
  links: NameLink[];
}

/** The content of a code span as a link, if the project has a file or a symbol of that name. */
export function linkedName(text: string, { turnId, links }: Linking): ComponentChild {
  const link = links.findIndex((each) => each.text === text);
  if (link < 0) return undefined;
  const open = () => send({ type: 'openName', turnId, link });
  // A span is used because, unlike a button, it breaks across lines, and unlike an anchor, it has no address for the
  // editor to follow.
  return (
    <span
      class="name-link"
      role="link"
      tabIndex={0}
      title={links[link]?.place}
      onClick={(click) => {
        open();
        returnToInput(click);
      }}
      onKeyDown={({ key }) => key === 'Enter' && open()}
    >
      {text}
    </span>
  );
}

/** Prose, in which only what is written like code is a link: `send` is a name, but send is a word. */
export function linkedProse(text: string, linking: Linking): ComponentChild {
  const isName = (word: string) => linking.links.some((link) => link.text === word && !/^\p{L}\p{Ll}*$/u.test(word));
  const parts: string[] = [''];
  for (const word of linking.links.length > 0 ? text.split(WORD) : [text]) {
    if (isName(word)) parts.push(word, '');
    else parts.push(`${parts.pop()}${word}`);
  }
  return parts.map((part, position) => (position % 2 ? linkedName(part, linking) : <GrowingText text={part} />));
}
