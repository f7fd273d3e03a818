import { useState } from 'preact/hooks';
import type { Answer, Turn, Warning } from '../answering/answer';
import { isUndecided } from '../answering/citations/findings';
import { sourceList } from '../answering/citations/source-list';
import { AnswerFlow } from './answer-flow';
import { AttachmentChip } from './attachments';
import { CheckSummary } from './check-summary';
import { isInSummary } from './checks';
import { CopyButton, Fold, Icon, IconButton, Notice } from './controls';
import { Details } from './details';
import { GrowingText } from './growing-text';
import { send } from './host';
import { count } from './labels';
import { Markdown } from './markdown';
import type { NameLink } from './protocol';
import { Sources } from './sources';
import { QuestionText } from './suggested';

const ACTION_TITLES: Record<NonNullable<Warning['action']>, string> = {
  chooseModel: 'Choose Model',
  setApiKey: 'Set API Key',
  pullModel: 'Pull Model',
  retry: 'Try Again',
};

export interface TurnProps {
  turn: Turn;
  /** Set while its answer is being written. */
  status?: string;
  links?: NameLink[];
  last: boolean;
  /** Whether any turn is being written or checked. */
  busy: boolean;
  regenerateFailure?: Warning;
  editing: boolean;
  onEdit: (turn: Turn) => void;
}

export function TurnView({ turn, status, links = [], last, busy, regenerateFailure, editing, onEdit }: TurnProps) {
  const { id, question, answer } = turn;
  const running = status !== undefined;
  const checking = running && answer.citations.length > 0;
  const waiting = running && !answer.text;
  // Warnings go above quoted passages, to say why there is no model, and below a model's answer, to say what is wrong
  // with it.
  const warnings = <Warnings turnId={id} answer={answer} />;
  const flow = answer.flow && <AnswerFlow turnId={id} flow={answer.flow} />;
  return (
    <article class={editing ? 'turn editing' : 'turn'}>
      <div class="question">
        <h2>
          <QuestionText text={question.text} />
        </h2>
        <IconButton icon="edit" label="Edit Question" onClick={() => onEdit(turn)} />
      </div>
      {!!question.attachments?.length && (
        <div class="attachments">
          {question.attachments.map((attachment) => (
            <AttachmentChip attachment={attachment} />
          ))}
        </div>
      )}
      <div class="answer" aria-busy={running}>
        {answer.steps.length > 0 && <Steps steps={answer.steps} deep={question.deep} open={waiting} />}
        {answer.sources.length > 0 && <Sources turnId={id} sources={answer.sources} open={waiting} />}
        {answer.reasoning && (
          <Fold title={waiting ? 'Reasoning…' : 'Reasoning'}>
            <p class="reasoning">
              <GrowingText text={answer.reasoning.trim()} />
            </p>
          </Fold>
        )}
        {answer.mode === 'quoted' && [warnings, flow]}
        <Markdown turnId={id} answer={answer} links={links} streaming={running && !checking} />
        {answer.mode === 'model' && [flow, warnings]}
        {running ? (
          <p class="progress">
            <Icon name="loading" />
            {waiting || checking ? status : 'Writing'}
          </p>
        ) : (
          <Footer turn={turn} last={last} busy={busy} />
        )}
        {regenerateFailure && <Setback turnId={id} cause={regenerateFailure} />}
      </div>
    </article>
  );
}

function Steps({ steps, deep, open }: { steps: string[]; deep?: boolean; open: boolean }) {
  return (
    <Fold title={deep ? `Deep: ${count(steps.length, 'step')}` : 'Searched again'} open={open}>
      <ol class="steps">
        {steps.map((step) => (
          <li>{step}</li>
        ))}
      </ol>
    </Fold>
  );
}

function Warnings({ turnId, answer }: { turnId: string; answer: Answer }) {
  return answer.warnings.map(
    (each, warning) =>
      !isInSummary(each, answer) && (
        <Notice
          text={each.text}
          action={each.action && ACTION_TITLES[each.action]}
          onAction={() => send({ type: 'actOnWarning', turnId, warning })}
        />
      ),
  );
}

export const describeSetback = (cause: Warning) => `The earlier answer is kept. ${cause.text}`;

function Setback({ turnId, cause }: { turnId: string; cause: Warning }) {
  return (
    <Notice
      text={describeSetback(cause)}
      action={ACTION_TITLES.retry}
      onAction={() => send({ type: 'regenerate', turnId })}
    >
      {cause.action && cause.action !== 'retry' && (
        <button class="button" onClick={() => send({ type: 'actOnSetback' })}>
          {ACTION_TITLES[cause.action]}
        </button>
      )}
    </Notice>
  );
}

function Footer({ turn: { id: turnId, answer, rating }, last, busy }: Pick<TurnProps, 'turn' | 'last' | 'busy'>) {
  const [detailed, setDetailed] = useState(false);
  const thumb = (side: 'up' | 'down', label: string) => (
    <IconButton
      icon={`thumbs${side}${rating === side ? '-filled' : ''}`}
      label={label}
      pressed={rating === side}
      onClick={() => send({ type: 'rate', turnId, rating: rating === side ? undefined : side })}
    />
  );
  return (
    <>
      {!answer.complete && answer.warnings.length === 0 && (
        <Notice text="The window closed before this answer was done." />
      )}
      <CheckSummary answer={answer} />
      <div class="toolbar">
        {last && <IconButton icon="refresh" label="Regenerate" onClick={() => send({ type: 'regenerate', turnId })} />}
        {!busy && answer.mode === 'model' && answer.citations.some(isUndecided) && (
          <IconButton icon="checklist" label="Check Claims" onClick={() => send({ type: 'checkClaims', turnId })} />
        )}
        {answer.text && [
          <CopyButton label="Copy Answer" text={() => withSourceList(answer)} />,
          thumb('up', 'Helpful'),
          thumb('down', 'Not Helpful'),
          <IconButton icon="info" label="Details" expanded={detailed} onClick={() => setDetailed(!detailed)} />,
        ]}
        <span class="byline">{byline(answer)}</span>
      </div>
      {detailed && <Details answer={answer} />}
    </>
  );
}

function byline({ text, complete, trace, model }: Answer): string {
  return [text && !complete && 'incomplete', trace.cached && 'cached', model?.name].filter(Boolean).join(' · ');
}

/** Pasted elsewhere, `[1]` means nothing without its source. */
function withSourceList(answer: Answer): string {
  const list = sourceList(answer).map(({ source, place }) => `- [${source}] ${place}`);
  return `${answer.text}\n\n${list.join('\n')}`.trim();
}
