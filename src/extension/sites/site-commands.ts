import * as vscode from 'vscode';
import { siteAddress } from '../../sources/sites/address';
import { SITE_LIMITS } from '../../sources/sites/limits';
import { SignInError, Sites, summaryOf, type SiteReport } from '../../sources/sites/sites';
import { messageOf } from '../../text/errors';
import { offer, showUnavailable, signalOf } from '../commands';
import type { Indexes, WorkspaceRoot } from '../indexes';
import { withoutIcons, withoutLinks } from '../literal';
import { setting } from '../user-settings';

const tokenName = (url: string) => `siteToken ${new URL(url).origin}`;

/** The documentation sites of one workspace folder. */
export class SiteCommands {
  private constructor(
    private readonly sites: Sites,
    private readonly update: () => Promise<void>,
    private readonly secrets: vscode.SecretStorage,
  ) {}

  /** Undefined if there is no folder, or the user picks none. */
  static async open(indexes: Indexes, secrets: vscode.SecretStorage): Promise<SiteCommands | undefined> {
    const { roots, unavailable } = indexes;
    if (roots.length === 0 && unavailable) showUnavailable(unavailable);
    const rows = roots.map((root) => ({ label: withoutIcons(root.name), root }));
    const picked =
      rows.length > 1 ? await vscode.window.showQuickPick(rows, { title: 'Whose documentation?' }) : rows[0];
    if (!picked) return undefined;
    const { live, options } = picked.root.folder;
    // A change of settings during a long crawl replaces the folder's index.
    const isSame = ({ folder }: WorkspaceRoot) => folder.options.root === options.root;
    const update = async () => indexes.roots.find(isSame)?.folder.live.update();
    return new SiteCommands(new Sites((await live.details()).directory, options.assets), update, secrets);
  }

  async add(): Promise<void> {
    const written = await vscode.window.showInputBox({
      title: 'Add Documentation Site',
      prompt: `Up to ${SITE_LIMITS.pages} pages under this address are fetched, and kept on this machine.`,
      placeHolder: 'https://docs.example.com/guide/',
      ignoreFocusOut: true,
      validateInput: faultIn,
    });
    if (written) await this.fetch(siteAddress(written));
  }

  async manage(): Promise<void> {
    const sites = await this.sites.list((notice) => void offer('showWarningMessage', notice));
    const rows = sites.map(({ url, pages, fetched, isComplete }) => ({
      label: withoutIcons(url),
      description: `${pages} pages${isComplete ? '' : ' (not all)'}, fetched ${fetched.slice(0, 10)}`,
      run: () => this.manageOne(url),
    }));
    await pickAndRun('Documentation Sites', [...rows, { label: '$(add) Add a site…', run: () => this.add() }]);
  }

  private manageOne(url: string): Promise<void> {
    return pickAndRun(url, [
      { label: 'Refresh', run: () => this.fetch(url) },
      { label: 'Set Token…', run: async () => void (await this.askForToken(url)) },
      { label: 'Remove', run: () => this.remove(url) },
    ]);
  }

  private async remove(url: string): Promise<void> {
    await this.sites.remove(url);
    const isTokenUsed = (await this.sites.list()).some((site) => tokenName(site.url) === tokenName(url));
    if (!isTokenUsed) await this.secrets.delete(tokenName(url));
    await this.update();
    void offer('showInformationMessage', `Removed ${url} and its pages.`);
  }

  private async fetch(url: string): Promise<void> {
    try {
      const report = await this.fetchWithProgress(url);
      const { notices } = report;
      void offer(
        notices.length > 0 ? 'showWarningMessage' : 'showInformationMessage',
        [summaryOf(report), ...notices].join(' '),
      );
    } catch (error) {
      if (!(error instanceof SignInError)) throw error;
      if (await this.askForToken(url, error.message)) await this.fetch(url);
    }
  }

  private fetchWithProgress(url: string): Thenable<SiteReport> {
    const title = `Codecite: fetching ${withoutLinks(new URL(url).host)}`;
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, async (progress, cancellation) => {
      const report = await this.sites.fetch(url, {
        token: await this.secrets.get(tokenName(url)),
        localOnly: setting('localOnly'),
        signal: signalOf(cancellation),
        onProgress: ({ done, total }) => progress.report({ message: `${done} of ${total} pages found so far` }),
      });
      progress.report({ message: 'indexing the pages' });
      await this.update();
      return report;
    });
  }

  /** Returns whether one was stored. An empty one removes it. */
  private async askForToken(url: string, reason = ''): Promise<boolean> {
    const typed = await vscode.window.showInputBox({
      title: `Token for ${new URL(url).host}`,
      prompt:
        `${withoutLinks(reason)} It is kept in the editor's secret storage, and sent only to ${new URL(url).origin}.`.trim(),
      placeHolder: 'A bearer token, or user:password. Leave it empty to remove the token',
      password: true,
      ignoreFocusOut: true,
    });
    const token = typed?.trim();
    if (token !== undefined)
      await (token ? this.secrets.store(tokenName(url), token) : this.secrets.delete(tokenName(url)));
    return Boolean(token);
  }
}

function faultIn(written: string): string | undefined {
  try {
    return void (written.trim() && siteAddress(written));
  } catch (error) {
    return messageOf(error);
  }
}

async function pickAndRun(title: string, rows: (vscode.QuickPickItem & { run: () => Promise<void> })[]): Promise<void> {
  await (await vscode.window.showQuickPick(rows, { title }))?.run();
}
