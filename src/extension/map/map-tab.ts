import * as vscode from 'vscode';
import { mapToMarkdown } from '../../answering/map-markdown';
import { failedCheck, proseOf } from '../../answering/summaries/summary';
import type { ProjectMap } from '../../engine/index';
import { messageOf } from '../../text/errors';
import type { MapState, TabMessage } from '../../webview/map/protocol';
import { saveAs } from '../chat/exports';
import { CHOOSE_MODEL, offer } from '../commands';
import type { Indexes } from '../indexes';
import type { Answerer } from '../models/answerer';
import { Tab } from './tab';

/** After the index changes, the map waits this long for more changes. */
const REDRAW_DELAY_MS = 1000;

/** The tab "Project Map". It follows the index while it can be seen. */
export class MapTab {
  private readonly tab: Tab<MapState>;
  private readonly subscription: vscode.Disposable;
  private part = '';
  private loading?: AbortController;
  private summarizing?: AbortController;
  private redraw?: NodeJS.Timeout;
  private isBehind = false;

  constructor(
    extensionUri: vscode.Uri,
    private readonly indexes: Indexes,
    private readonly answerer: Answerer,
  ) {
    this.tab = new Tab<MapState>(
      'codecite.map',
      extensionUri,
      indexes,
      { kind: 'map', summaries: [] },
      {
        onMessage: (message) => this.receive(message),
        onClose: () => this.forget(),
      },
    );
    this.subscription = indexes.onDidChange(() => {
      this.isBehind = true;
      this.catchUp();
    });
  }

  async reveal(): Promise<void> {
    this.tab.reveal('Project Map', vscode.ViewColumn.Active, () => this.catchUp());
    await this.show(this.part, 'Reading the code graph…');
  }

  dispose(): void {
    this.subscription.dispose();
    this.tab.dispose();
  }

  private receive(message: TabMessage): unknown {
    if (message.type === 'show') return this.show(message.part, 'Opening…');
    if (message.type === 'summarize') return this.summarize();
    if (message.type === 'stop') return this.summarizing?.abort();
    return message.type === 'export' && this.export();
  }

  private catchUp(): void {
    if (!this.isBehind || !this.tab.isVisible || this.redraw) return;
    this.redraw = setTimeout(() => {
      this.redraw = undefined;
      // A map of half the files would be drawn again and again while the rest is indexed.
      const isFilling = this.indexes.status.phase === 'keywords' && !!this.tab.state.map?.parts.length;
      if (this.loading) this.catchUp();
      else if (!isFilling) void this.show(this.part);
    }, REDRAW_DELAY_MS);
  }

  private async show(part: string, status?: string): Promise<void> {
    this.loading?.abort();
    const loading = (this.loading = new AbortController());
    this.part = part;
    this.isBehind = false;
    if (status) this.tab.update({ status });
    try {
      const { unavailable, index } = this.indexes;
      if (unavailable) return this.tab.update({ map: undefined, status: undefined, fault: unavailable.message });
      const map = await index.map(part, loading.signal);
      if (loading.signal.aborted) return;
      if (part && map.levels.length === 1 && map.parts.length === 0) return await this.show('');
      const isSame = JSON.stringify(map) === JSON.stringify(this.tab.state.map);
      if (!isSame || this.tab.state.status) this.tab.update({ map, status: undefined, fault: undefined });
      await this.showSummaries();
    } catch (error) {
      if (!loading.signal.aborted) this.tab.update({ status: undefined, fault: messageOf(error) });
    } finally {
      if (this.loading === loading) this.loading = undefined;
    }
  }

  private async showSummaries(): Promise<void> {
    const { map } = this.tab.state;
    const summaries = map ? await (await this.answerer.assistant()).summaries.known(map) : [];
    if (map === this.tab.state.map && summaries.length + this.tab.state.summaries.length > 0)
      this.tab.update({ summaries });
  }

  private async summarize(): Promise<void> {
    const { map } = this.tab.state;
    if (!map || this.summarizing) return;
    this.summarizing = new AbortController();
    try {
      await this.writeSummaries(map, this.summarizing.signal);
    } finally {
      this.summarizing = undefined;
      this.tab.update({ progress: undefined });
      await this.showSummaries();
    }
  }

  private async writeSummaries(map: ProjectMap, signal: AbortSignal): Promise<void> {
    const steps = (await this.answerer.assistant()).summaries.summarize(map, signal);
    let step = await steps.next();
    if (step.done) void offer('showInformationMessage', 'Every summary here is up to date.');
    for (; !step.done; step = await steps.next()) {
      this.tab.update({ progress: step.value });
      await this.showSummaries();
    }
    if (!step.value) return;
    const why = step.value.warnings.map(({ text }) => text).join(' ') || 'The model wrote nothing.';
    void offer('showWarningMessage', `A summary could not be written. ${why}`, CHOOSE_MODEL);
  }

  private async export(): Promise<void> {
    const { map, summaries } = this.tab.state;
    const texts = summaries.map(
      (each) =>
        [
          each.id,
          `${proseOf(each, true)} (Written by ${each.model}${failedCheck(each) ? '; not all of it matches its sources' : ''}${each.isStale ? '; the code has changed since' : ''}.)`,
        ] as const,
    );
    if (map) await saveAs('project-map.md', mapToMarkdown(map, new Map(texts)));
  }

  private forget(): void {
    clearTimeout(this.redraw);
    this.redraw = undefined;
    this.loading?.abort();
    this.summarizing?.abort();
    this.part = '';
    this.tab.update({ map: undefined, summaries: [], fault: undefined });
  }
}
