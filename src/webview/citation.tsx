import type { Answer } from '../answering/answer';
import type { Passage } from '../text/passage';
import { CHECKS } from './checks';
import { Icon } from './controls';
import { placeInFile, splitPath } from './labels';
import type { Chip } from './marks';
import { openSource } from './open-source';
import { usePreview } from './preview';

export function CitationChip({ turnId, answer, chip }: { turnId: string; answer: Answer; chip: Chip }) {
  const source = answer.sources[chip.source - 1];
  if (!source || chip.check === 'invalid') {
    return (
      <span class="chip invalid" title={CHECKS.invalid.meaning}>
        <s>{chip.written ?? chip.source}</s>
        <Icon name={CHECKS.invalid.icon} />
        <span class="unseen"> ({CHECKS.invalid.label})</span>
      </span>
    );
  }
  const cited = chip.citation === undefined ? undefined : answer.citations[chip.citation];
  const passage = narrow(source, cited?.startLine, cited?.endLine);
  // A quoted passage is its own source: there is no claim to check.
  return (
    <SourceChip turnId={turnId} passage={passage} {...chip} check={answer.mode === 'model' ? chip.check : undefined} />
  );
}

function SourceChip({
  turnId,
  passage,
  source,
  citation,
  check,
  written,
}: Chip & { turnId: string; passage: Passage }) {
  const { trigger, preview } = usePreview(passage, check);
  const isPlaced = check !== undefined;
  const name = [`Source ${source}: ${passage.path}`, placeInFile(passage), ...(check ? [CHECKS[check].label] : [])];
  return (
    <>
      <button
        {...trigger}
        class={`chip ${check ?? ''}`}
        aria-label={name.join(', ')}
        onClick={(click) => openSource(click, { turnId, source, citation })}
      >
        {isPlaced ? <ShortPlace passage={passage} /> : <span>{written ? splitPath(written).name : source}</span>}
        {check && check !== 'unchecked' && <Icon name={CHECKS[check].icon} />}
      </button>
      {preview}
    </>
  );
}

/** The button's name says the place in words, so its short form is drawn and is no part of the text. */
function ShortPlace({ passage }: { passage: Passage }) {
  const place = passage.page || passage.cell ? `, ${placeInFile(passage)}` : `:${passage.startLine}`;
  return (
    <span class="short-place" data-place={place}>
      <span class="clipped">{splitPath(passage.path).name}</span>
    </span>
  );
}

function narrow(source: Passage, startLine = source.startLine, endLine = source.endLine): Passage {
  const lines = source.text
    .split('\n')
    .slice(Math.max(0, startLine - source.startLine), endLine - source.startLine + 1);
  return { ...source, startLine, endLine, text: lines.join('\n') };
}
