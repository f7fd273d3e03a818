import * as vscode from 'vscode';

const STORAGE_KEY = 'allowedHosts';

/** The hosts off this machine that the user has allowed, in every workspace. */
export class Consent {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly dialogs = new Map<string, Promise<boolean>>();

  readonly onDidChange = this.changes.event;

  constructor(private readonly storage: vscode.Memento) {}

  get hosts(): string[] {
    return this.storage.get<string[]>(STORAGE_KEY, []);
  }

  isAllowed(host: string): boolean {
    return this.hosts.includes(host);
  }

  /**
   * Asks unless the host is allowed already. `what` ends the sentence "It will receive ...". A refusal is not
   * remembered.
   */
  async ask(host: string, what: string): Promise<boolean> {
    if (this.isAllowed(host)) return true;
    const dialog = this.dialogs.get(host) ?? this.showDialog(host, what).finally(() => this.dialogs.delete(host));
    this.dialogs.set(host, dialog);
    return dialog;
  }

  forget(): Promise<void> {
    return this.store([]);
  }

  private async showDialog(host: string, what: string): Promise<boolean> {
    const detail =
      `It is not on this machine, and it will receive ${what}.\n\n` +
      'Codecite asks once for each host. "Codecite: Forget Allowed Hosts" takes the permission back.';
    const question = `Allow Codecite to send data to ${host}?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Allow'))) return false;
    await this.store([...this.hosts, host]);
    return true;
  }

  private async store(hosts: string[]): Promise<void> {
    await this.storage.update(STORAGE_KEY, hosts);
    this.changes.fire();
  }
}
