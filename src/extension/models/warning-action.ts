import type { Warning } from '../../answering/answer';
import { serverUrl } from '../../llm/address';
import type { Answerer } from './answerer';
import { chooseModel } from './choose-model';
import { pullModel } from './pull-model';

/** Does what the button of a warning offers. Returns whether asking again may now go better. */
export async function runWarningAction({ action, about }: Warning, answerer: Answerer): Promise<boolean> {
  if (action === 'retry') return true;
  if (action === 'pullModel') return !!(await pullModel(await answerer.models(), about?.url, about?.model));
  if (action === 'setApiKey' && about && about.provider !== 'vscode') {
    return (await answerer.keys.prompt(about.provider, serverUrl(about.provider, about.url))) === 'stored';
  }
  return chooseModel(answerer);
}
