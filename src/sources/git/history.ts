import { historyPlaceOf } from '../../text/source-paths';
import type { Source } from '../source';
import { Git, GitError } from './git';
import type { CodeIndex } from './inquiry';
import { asksForOneDiff, historyQuestionOf } from './question';
import { openRepository, type Folder } from './repository';

const NO_COMMIT = 'No commit was found for this question. Name a file, or a name from the code.';
const ONLY_FILES = 'The sources are the files as they are now.';

/** A folder's git history. Nothing of it is indexed: git is asked when a question calls for it, and never before. */
export function historySource({ workspace, encoding }: Omit<Folder, 'git'>, code: CodeIndex): Source {
  const folder = { git: new Git(workspace.root), workspace, encoding };

  async function allowed(paths: string[]): Promise<string[]> {
    const files = paths.map((path) => historyPlaceOf(path)?.file);
    const permitted = new Set(await workspace.allowed(files.filter((file) => file !== undefined)));
    return paths.filter((_, at) => files[at] === undefined || permitted.has(files[at]));
  }

  return {
    owns: (path) => path.startsWith('git:') && historyPlaceOf(path) !== undefined,
    allowed,

    async read(path) {
      const place = historyPlaceOf(path);
      try {
        return place && (await (await import('./documents')).textAt(await openRepository(folder), place));
      } catch (error) {
        if (error instanceof GitError) return undefined;
        throw error;
      }
    },

    async find(text, budget, signal) {
      const question = historyQuestionOf(text);
      if (!question) return undefined;
      const withoutCommits = (reasons: string[]) => ({ passages: [], notices: [[...reasons, ONLY_FILES].join(' ')] });
      try {
        const repository = await openRepository(folder, signal);
        const found = await (await import('./find')).findInHistory({ question, repository, code, budget });
        const notices = [...repository.notices];
        if (found.passages.length > 0) return { ...found, notices };
        if (notices.length > 0) return withoutCommits(notices);
        return question.isCertain ? withoutCommits([NO_COMMIT]) : undefined;
      } catch (error) {
        if (!(error instanceof GitError)) throw error;
        return question.isCertain || !asksForOneDiff(question) ? withoutCommits([error.message]) : undefined;
      }
    },

    close: () => folder.git.close(),
  };
}
