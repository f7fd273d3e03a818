import type { ComponentChildren } from 'preact';
import type { Answer, Citation } from '../answering/answer';
import { markOf } from '../answering/citations/findings';
import { linkOf } from '../answering/citations/source-list';
import { partName, type Passage } from '../text/passage';
import { CHECKS } from './checks';
import { Icon } from './controls';
import { lineSpan, placeInFile, splitPath } from './labels';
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
  const link = cited && linkOf(cited);
  const passage = narrow(answer.sources[(link?.source ?? 0) - 1] ?? source, link?.startLine, link?.endLine);
  // A quoted passage is its own source: there is no claim to check.
  const checked = answer.mode === 'model' ? cited : undefined;
  // The text beside a quotation's chip names its place, but cannot tell several in a row apart.
  const isInRow =
    cited && answer.citations.some(({ start, end }) => end + 1 === cited.start || cited.end + 1 === start);
  return (
    <SourceChip turnId={turnId} passage={passage} chip={chip} checked={checked}>
      {checked || isInRow ? (
        <ShortPlace passage={passage} hasName={!!checked} />
      ) : (
        <span>{chip.written ? splitPath(chip.written).name : chip.source}</span>
      )}
    </SourceChip>
  );
}

interface SourceChipProps {
  turnId: string;
  passage: Passage;
  chip: Chip;
  checked?: Citation;
  children: ComponentChildren;
}

function SourceChip({ turnId, passage, chip: { source, citation }, checked, children }: SourceChipProps) {
  const { trigger, preview } = usePreview(passage, checked);
  const mark = checked && markOf(checked);
  const name = [`Source ${source}: ${passage.path}`, placeInFile(passage), ...(mark ? [CHECKS[mark].label] : [])];
  return (
    <>
      <button
        {...trigger}
        class={`chip ${mark ?? ''}`}
        aria-label={name.join(', ')}
        onClick={(click) => openSource(click, { turnId, source, citation })}
      >
        {children}
        {mark && mark !== 'unchecked' && <Icon name={CHECKS[mark].icon} />}
      </button>
      {preview}
    </>
  );
}

/**
 * The short form of a place. CSS draws it, so it is not part of the text: the button's label already gives the place in
 * words.
 */
function ShortPlace({ passage, hasName }: { passage: Passage; hasName: boolean }) {
  const part = partName(passage, (sheet) => sheet.replace(/(?<=^.{10}).{2,}/u, '…'));
  const place = part ? `, ${part}` : `:${lineSpan(passage)}`;
  return (
    <span class="short-place" data-place={place}>
      {hasName && <span class="clipped">{splitPath(passage.path).name}</span>}
    </span>
  );
}

function narrow(source: Passage, startLine = source.startLine, endLine = source.endLine): Passage {
  const lines = source.text
    .split('\n')
    .slice(Math.max(0, startLine - source.startLine), endLine - source.startLine + 1);
  return { ...source, startLine, endLine, text: lines.join('\n') };
}
