import { ModelError, type Fault, type ModelChoice } from '../llm/chat-model';
import type { Models, OpenModel } from '../llm/models';
import { messageOf } from '../text/errors';
import { applyEvent, emptyAnswer, type Answer, type AnswerEvent, type Warning } from './answer';
import { flowOf } from './answer-flow';
import { checkAnswer, findingsOf } from './citations/check-citations';
import { adviceOn, describeAdvice, type Advice } from './gather/advice';
import type { Material } from './gather/gather';
import { withReasoningApart } from './model/late-reasoning';
import { roomIn, sizeOf } from './prompt/prompt-size';
import { quote } from './quoted/quoted';
import type { Run } from './run';
import { promptBesideSources, write, type Task } from './model/write';

/**
 * The token budgets for retrieval. The index counts fewer tokens for a text than the cautious estimate by which a
 * prompt is measured.
 */
const BUDGET = { most: 6000, withAttachments: 10_000, shareOfPrompt: 0.62, quoted: 6000 };
/** How often a window is halved for a server that finds the prompt too long. */
const MAX_WINDOW_HALVINGS = 2;

const ACTIONS: Partial<Record<Fault, Warning['action']>> = {
  key: 'setApiKey',
  busy: 'retry',
  timeout: 'retry',
  broken: 'retry',
};

export interface Job extends Task {
  gather(budget: number, advice?: Advice): Promise<Material>;
  /** Adds what only a model is given: an answer of quoted passages holds nothing generated. */
  addForModel?(material: Material, budget: number): Promise<Material>;
  /** Whether passages are quoted when no model answers. */
  quotes: boolean;
  localOnly?: boolean;
}

type Stage<Result = void> = AsyncGenerator<AnswerEvent, Result, void>;

const warn = (text: string, more?: Omit<Warning, 'text'>): AnswerEvent => ({
  type: 'warning',
  warning: { text, ...more },
});

/**
 * Produces one answer. It tries each model in turn, falls back to quoted passages, and finally checks the citations of
 * what was written.
 */
export class Pipeline {
  private answer = emptyAnswer();
  /** The fields of the final answer that the streamed events do not carry. */
  private outcome: Partial<Answer> = {};
  private gathered: Pick<Material, 'map' | 'trail' | 'subject'> = {};
  /** Set once the model has been asked for search advice, so that a retry or a fallback does not ask again. */
  private advised?: { advice?: Advice };

  constructor(
    private readonly job: Job,
    private readonly models: Models,
    private readonly run: Run,
  ) {}

  async *events(): Stage {
    try {
      yield* this.record(this.respond());
    } catch (error) {
      yield* this.record([this.run.signal.aborted ? warn('Stopped.') : warn(messageOf(error), { action: 'retry' })]);
    }
    this.answer = withReasoningApart(this.answer);
    yield* this.record(this.check());
    const { subject } = this.gathered;
    const { job, run } = this;
    const flow = this.answer.text && (await flowOf(job.question.text, this.gathered, run.files.index, run.signal));
    yield {
      type: 'done',
      answer: {
        ...this.answer,
        ...this.outcome,
        ...(subject && { subject }),
        ...(flow && { flow }),
        trace: this.run.trace,
      },
    };
  }

  private async *record(events: AsyncIterable<AnswerEvent> | Iterable<AnswerEvent>): Stage {
    for await (const event of events) {
      if (event.type === 'warning' && this.answer.warnings.some(({ text }) => text === event.warning.text)) continue;
      this.answer = applyEvent(this.answer, event);
      yield event;
    }
  }

  private async *respond(): Stage {
    if (!this.job.question.text) return yield warn('The question is empty. Type what you want to know, then send it.');
    const choices = this.models.choices();
    if (choices.length === 0)
      yield warn('No model is connected. Choose one for written answers.', { action: 'chooseModel' });
    for (const [failed, choice] of choices.entries()) {
      try {
        return yield* this.answerWith(choice, failed > 0);
      } catch (error) {
        if (this.run.signal.aborted || !(error instanceof ModelError)) throw error;
        const begun = this.answer.text.trim() !== '';
        yield warn(begun ? `The answer is incomplete. ${error.message}` : error.message, remedyFor(error, choice));
        if (begun) return;
      }
    }
    if (this.job.quotes) yield* this.answerWithQuotes();
  }

  private async *answerWith(choice: ModelChoice, isFallback: boolean): Stage {
    const { run, job } = this;
    yield { type: 'status', text: 'Finding the model' };
    let model = await run.stage('connect', () =>
      this.models.open(choice, { signal: run.signal, localOnly: job.localOnly }),
    );
    if (isFallback) yield warn(`Fell back to ${model.name}${model.remoteHost ? ` at ${model.remoteHost}` : ''}.`);
    for (let halvings = 0; ; halvings++) {
      const material = yield* this.gather(this.budgetFor(model), model);
      if (isEmpty(material) && !job.question.deep) return yield* this.reportNothingFound();
      try {
        this.outcome.complete = yield* write(job, material, model, run);
        return;
      } catch (error) {
        const tooLong = error instanceof ModelError && error.fault === 'overflow' && !this.answer.text;
        if (!tooLong || halvings === MAX_WINDOW_HALVINGS) throw error;
        model = { ...model, window: Math.floor(Math.min(model.window, lastPromptWindow(run)) / 2) };
      }
    }
  }

  private budgetFor(model: OpenModel): number {
    const most = this.job.question.attachments?.length ? BUDGET.withAttachments : BUDGET.most;
    return Math.min(most, Math.floor(roomIn(model).prompt * BUDGET.shareOfPrompt));
  }

  private async *answerWithQuotes(): Stage {
    const material = yield* this.gather(BUDGET.quoted);
    if (isEmpty(material)) return yield* this.reportNothingFound();
    if (this.job.question.deep) yield warn('Deep mode needs a model, so this is a plain search.');
    const { text, sources, citations } = await quote(this.job.question.text, material, this.run.files);
    yield { type: 'start', mode: 'quoted', sources };
    yield { type: 'text', text };
    this.outcome = { complete: true, citations };
  }

  private async *gather(budget: number, model?: OpenModel): Stage<Material> {
    const { run, job } = this;
    const search = () => run.stage('search', () => job.gather(budget, this.advised?.advice));
    yield { type: 'status', text: 'Searching' };
    let material = await search();
    // In deep mode the model searches anyway.
    if (model && material.unsure && !this.advised && !job.question.deep && run.settings.searchAdvice !== false) {
      yield { type: 'status', text: `Asking ${model.name} what to search for` };
      const advice = await adviceOn(job, model, run);
      this.advised = { advice };
      if (advice) {
        yield { type: 'step', text: describeAdvice(advice) };
        material = await search();
      }
    }
    if (model && job.addForModel) material = await job.addForModel(material, budget);
    this.gathered = material;
    for (const text of material.warnings) yield warn(text);
    if (material.weak && !isEmpty(material))
      yield warn('Nothing in the project fits the question well. Try other words, or a name from the code.');
    return material;
  }

  /** No model is asked: without sources it could only invent. */
  private async *reportNothingFound(): Stage {
    if (!this.job.quotes) return;
    const text =
      (await this.run.files.index.files()).length > 0
        ? 'Nothing in the indexed files matches this question. Try other words, or a name from the code.'
        : 'No files are indexed, so there is nothing to answer from. Open a folder with code or documents, or check its ignore rules.';
    yield { type: 'start', mode: 'quoted', sources: [] };
    yield { type: 'text', text };
    this.outcome = { complete: true };
  }

  private async *check(): Stage {
    const { mode, text, sources } = this.answer;
    if (mode !== 'model' || !text.trim()) return;
    const stopTimer = this.run.time('check');
    const checked = await checkAnswer(text, sources, promptBesideSources(this.job, this.gathered), this.run);
    stopTimer();
    Object.assign(this.outcome, checked);
    if (this.outcome.complete || checked.citations.length > 0)
      yield* findingsOf(text, checked).map((finding) => warn(finding));
  }
}

function isEmpty({ attached, found, map }: Material): boolean {
  return attached.length + found.length === 0 && !map;
}

/**
 * Estimates the window that the rejected prompt would have needed. Halving a much larger window would not shorten the
 * prompt.
 */
function lastPromptWindow({ trace }: Run): number {
  return sizeOf(trace.requests.at(-1)?.messages ?? []) * 1.5;
}

function remedyFor({ fault }: ModelError, { provider, url, model }: ModelChoice): Omit<Warning, 'text'> {
  const canPull = fault === 'missingModel' && provider === 'ollama' && model !== '';
  return { action: canPull ? 'pullModel' : (ACTIONS[fault] ?? 'chooseModel'), about: { provider, url, model } };
}
