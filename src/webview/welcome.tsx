import { Icon } from './controls';
import { send } from './host';
import type { ModelState } from './protocol';
import type { PanelState } from './state';
import { Suggested } from './suggested';

const INDEX_ICONS = { working: 'loading', ready: 'database', paused: 'debug-pause' };

export function Welcome({ index, model, suggestions, onAsk }: PanelState & { onAsk: (question: string) => void }) {
  const searchable = index && index.kind !== 'unavailable';
  return (
    <div class="welcome">
      <div class="welcome-title">
        <Icon name="comment-discussion" />
        <h2>Ask about this workspace</h2>
        <p class="muted">Answers cite the lines they come from.</p>
      </div>
      {searchable && <Suggested label="Suggested questions" questions={suggestions} onAsk={onAsk} />}
      <ul class="readiness" aria-label="Index and model">
        {searchable && (
          <li>
            <Icon name={INDEX_ICONS[index.kind]} />
            <span>{index.text}</span>
          </li>
        )}
        {model && <ModelLine model={model} />}
      </ul>
    </div>
  );
}

function ModelLine({ model }: { model: ModelState }) {
  if (model.kind === 'ready') {
    return (
      <li>
        <Icon name={model.remoteHost ? 'cloud' : 'vm'} />
        <span>
          {model.name}, {model.remoteHost ? `through ${model.remoteHost}` : 'on this machine'}
        </span>
      </li>
    );
  }
  return (
    <li>
      <Icon name="plug" />
      <span>
        {model.reason} For now, answers are quoted passages.{' '}
        <button class="link" onClick={() => send({ type: 'chooseModel' })}>
          Connect a model
        </button>
      </span>
    </li>
  );
}
