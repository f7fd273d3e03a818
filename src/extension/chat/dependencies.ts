import type * as vscode from 'vscode';
import type { Indexes } from '../indexes';
import type { Answerer } from '../models/answerer';

export interface ChatDependencies {
  indexes: Indexes;
  answerer: Answerer;
  log: vscode.LogOutputChannel;
}
