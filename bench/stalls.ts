// Whose code blocks the extension host: a sampling profile of the host, cut wherever its event loop got a turn.
import type { Profiler } from 'node:inspector';
import type { Editor } from '../test/editor/harness';

/** Samples come about every millisecond. After a longer gap, the system had given the core to another process. */
const LONGEST_SAMPLE_MS = 2;

const startProfile = (editor: Editor) =>
  editor.inHost(async () => {
    const session = new (process.getBuiltinModule('node:inspector/promises').Session)();
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
    // In microseconds, on the profile's own clock.
    const ticks = [];
    const timer = setInterval(() => ticks.push(Number(process.hrtime.bigint() / 1000n)), 1);
    globalThis.stopProfile = async () => {
      clearInterval(timer);
      return { ticks, ...(await session.post('Profiler.stop').finally(() => session.disconnect())) };
    };
  });

/** For each node in or below Codecite's code, the innermost function of ours that it lies in. */
function callersIn({ nodes }: Profiler.Profile, extension: string): Map<number, string> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const callers = new Map<number, string>();
  const visit = ({ id, callFrame: { url, functionName }, children = [] }: Profiler.ProfileNode, above?: string) => {
    const caller = url.includes(extension) ? functionName || above || 'a callback' : above;
    if (caller) callers.set(id, caller);
    for (const child of children) visit(byId.get(child), caller);
  };
  visit(nodes[0]);
  if (callers.size === 0) throw new Error("The profile holds none of Codecite's code.");
  return callers;
}

/** For each turn of the event loop, its milliseconds by caller. Those of other code stand under the empty name. */
function turnsOf(profile: Profiler.Profile, ticks: number[], callers: Map<number, string>): Map<string, number>[] {
  const collector = profile.nodes.find(({ callFrame }) => callFrame.functionName === '(garbage collector)')?.id;
  const turns = [new Map<string, number>()];
  let [time, caller] = [profile.startTime, ''];
  profile.samples.forEach((id, at) => {
    for (time += profile.timeDeltas[at]; ticks[turns.length - 1] <= time;) turns.push(new Map());
    // A collection counts for the code that it interrupted.
    if (id !== collector) caller = callers.get(id) ?? '';
    const ms = Math.min(profile.timeDeltas[at] / 1000, LONGEST_SAMPLE_MS);
    turns.at(-1).set(caller, (turns.at(-1).get(caller) ?? 0) + ms);
  });
  // The first and the last are the profiler's own.
  return turns.slice(1, -1);
}

export async function reportStalls(editor: Editor, what: string, work: () => Promise<unknown>): Promise<void> {
  await startProfile(editor);
  await work();
  const { profile, ticks } = await editor.inHost(() => globalThis.stopProfile());
  const turns = turnsOf(profile, ticks, callersIn(profile, editor.extension)).map((turn) => [...turn]);
  const total = (parts: [string, number][]) => Math.round(parts.reduce((sum, [, ms]) => sum + ms, 0));
  const longest = (all: typeof turns) => all.reduce((one, other) => (total(other) > total(one) ? other : one));
  const ours = longest(turns.map((turn) => turn.filter(([caller]) => caller))).sort((a, b) => b[1] - a[1]);
  const where = ours.slice(0, 3).map(([caller, ms]) => `${caller} ${Math.round(ms)}`);
  console.log(
    `Longest stall, ${what}: ${total(ours)} ms by Codecite (${where.join(', ')}), ${total(longest(turns))} ms by anything`,
  );
}
