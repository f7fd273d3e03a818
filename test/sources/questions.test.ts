import assert from 'node:assert/strict';
import { firstDayIn } from '../../src/sources/git/listed-commits';
import { historyQuestionOf } from '../../src/sources/git/question';

const lines = (text) => text.trim().split(/\s*\n\s*/);

const PHRASINGS = {
  uncommitted: `
    summarise my uncommitted changes
    Summarize my changes
    what have I changed?
    What did I change since the last commit?
    review my local changes
    what's uncommitted?
    what haven't I committed yet?
    Which files are modified in my working tree?
    what do my pending changes affect?
    explain the unstaged changes
    write a commit message for this
    git diff
    is there a bug in my uncommitted work?
    what do my edits break?
    show the working tree changes`,
  staged: `
    what is staged?
    summarise the staged changes
    what am I about to commit?`,
  commit: `
    what did the last commit do?
    What changed in the last commit?
    explain the latest commit
    what’s in the most recent commit
    who made the last commit?
    Which files did the previous commit touch?
    last commit
    what did I just commit?
    what did HEAD~2 change?
    what changed in HEAD?
    show commit 3fa9c01
    what did 3fa9c01d do?
    what was in the first commit?
    what does the last commit affect?
    how does the last commit change the parser?`,
  branch: `
    what does this branch change?
    What does this branch do?
    summarise this PR
    review my branch
    what's on this branch?
    how does this branch differ from main?
    what is different compared to master?
    which files does the current branch touch?
    what changed on this branch?
    what does branch feature/login change?
    what changed since v1.2?
    what changed between v1.0 and v2.0?
    list the commits on my feature branch
    show my unpushed commits`,
  recent: `
    what changed here lately?
    What has changed recently?
    what changed in src/client.py this week?
    recent changes to the parser
    show the last 5 commits
    summarise the last three commits
    what are the latest changes?
    what happened in this repo yesterday?
    what's new here lately?
    who has been working on the scheduler recently?
    which files were modified in the past 2 weeks?
    has anything changed in auth since Monday?
    what was recently added?
    how has retry.py evolved?
    show the git history of src/api
    what is the history of this file?
    what did Alice change last week?
    what changed in parser.go?
    git log`,
  arrival: `
    when did backoff arrive?
    When was \`parse_header\` added?
    when was retry support introduced?
    who wrote the scheduler?
    who wrote the code that parses dates?
    when was transaction support added?
    who added MAX_RETRIES?
    which commit introduced the --verbose flag?
    in which commit was Session created?
    when did we add gzip support?
    when did we start using zod?
    when did RetryPolicy first appear?
    since when do we retry on 503?
    how long has legacy_mode existed?
    why was this check added?
    who is the author of utils.py?
    how old is this code?`,
  removal: `
    when was legacy_login removed?
    why did we drop Python 2 support?
    who deleted old_client.py?
    which commit removed the cache?
    what happened to \`fetch_all\`?
    when did the XML exporter disappear?`,
  mention: `
    which commit fixed the memory leak?
    find commits that mention JIRA-123
    any commits about unicode?`,
  lines: `
    Why is the timeout 45?
    why is the timeout 45 seconds and not 30?
    why is MAX_RETRIES set to 7?
    why 45?
    how come the pool size is 12?
    Why is it like this?
    why is this here?
    why is this check needed?
    why is the port hard-coded?
    why is compression disabled?
    why do we sleep before reconnecting?
    why was the timeout changed?
    why did they raise the limit?
    who changed the timeout?
    who last touched send?
    when was the timeout last changed?
    when did the default port change?
    which commit changed the batch size?
    blame src/client.py:12
    why is src/client.py:12 like this?
    what's the rationale behind the double lock?`,
};

const LOOK_ALIKES = `
  how does commit work?
  what does commit() do?
  where is the transaction committed?
  when is the header added?
  when does the token expire?
  how do I undo the last commit?
  how do I get the latest commit of a repository?
  which function reads the last commit?
  what happens to uncommitted changes on checkout?
  how are staged files listed?
  what is the last commit index used for?
  can a transaction read uncommitted changes?
  where is the browser history stored?
  how does the undo history work?
  how is the change log generated?
  what changed in version 2.0?
  what's new in 3.1?
  what changes the timeout?
  what breaks if I change send?
  who calls send?
  who creates the session?
  who writes to the log file?
  who removes expired entries?
  which branch handles redirects?
  what does the else branch do in parse?
  how does branch prediction work?
  what does a HEAD request return?
  why does send throw on a closed socket?
  why do I get a 404?
  why does login return 401?
  why is my request slow?
  why does a 404 end in the catch block?
  which options are on when I have just created a client?
  how are recently used entries evicted?
  least recently used cache
  list recently opened files
  where are pending changes flushed?
  how does the watcher know what changed?
  diff algorithm
  last modified header
  what is the timeout?
  what does deadbeef mean?
  where is "the last commit" printed?
  function that lists recent commits
  git history parser
  TypeError in send since commit 3fa9c01\\n\\nTraceback follows`;

describe('questions about the history', () => {
  for (const [kind, phrasings] of Object.entries(PHRASINGS)) {
    it(`knows the kind "${kind}" in many wordings`, () => {
      const kinds = lines(phrasings).map((text) => [text, historyQuestionOf(text)?.kind]);
      assert.deepEqual(
        kinds.filter(([, found]) => found !== kind),
        [],
      );
    });
  }

  it('leaves questions about the code alone, whatever words they share', () => {
    const kinds = lines(LOOK_ALIKES).map((text) => [text, historyQuestionOf(text.replaceAll('\\n', '\n'))?.kind]);
    assert.deepEqual(
      kinds.filter(([, kind]) => kind),
      [],
    );
  });

  it('tells the subject from the words that ask', () => {
    assert.deepEqual(historyQuestionOf('Why is the timeout 45?').subject, ['timeout', '45']);
    assert.deepEqual(historyQuestionOf('when was `a b` added to src/x.py?').subject, ['`a b`', 'src/x.py']);
    assert.deepEqual(historyQuestionOf('what changed here lately?').subject, []);
  });

  it('reads a period', () => {
    const wednesday = new Date(2024, 2, 13, 15);
    const days = ['today', 'yesterday', 'since Monday', 'in the last two weeks', 'since 2023-01-05', 'lately'];
    assert.deepEqual(
      days.map((period) => firstDayIn(`what changed ${period}?`, wednesday)),
      ['2024-03-13', '2024-03-12', '2024-03-11', '2024-02-28', '2023-01-05', undefined],
    );
  });
});
