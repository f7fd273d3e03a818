// Whose code keeps the extension host from its other work, by a sampling profile of the host.
import type { Profiler } from 'node:inspector';
import type { Editor } from '../test/editor/harness';

const inspect = (editor: Editor, ...methods: string[]) =>
  editor.inHost(async (_, methods) => {
    if (!globalThis.inspection) {
      globalThis.inspection = new (process.getBuiltinModule('node:inspector/promises').Session)();
      globalThis.inspection.connect();
    }
    let reply;
    for (const method of methods) reply = await globalThis.inspection.post(method);
    return reply;
  }, methods);

/**
 * Splits a profile at its idle samples. `all` is the longest stretch without one, and `ours` the most that one such
 * stretch spent in Codecite's code and in what that called, garbage collection in between included.
 */
function longestIn({ nodes, samples, timeDeltas }: Profiler.Profile, extension: string) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ourNodes = new Set<number>();
  const mark = ({ id, callFrame, children = [] }: Profiler.ProfileNode, called: boolean) => {
    const ours = called || callFrame.url.includes(extension);
    if (ours) ourNodes.add(id);
    for (const child of children) mark(byId.get(child), ours);
  };
  mark(nodes[0], false);
  if (ourNodes.size === 0) throw new Error("The profile holds none of Codecite's code.");

  const longest = { all: 0, ours: 0 };
  let [all, ours, inOurs] = [0, 0, false];
  samples.forEach((id, at) => {
    const { functionName } = byId.get(id).callFrame;
    const ms = (timeDeltas[at + 1] ?? 0) / 1000;
    if (functionName !== '(garbage collector)') inOurs = ourNodes.has(id);
    [all, ours] = functionName === '(idle)' ? [0, 0] : [all + ms, ours + (inOurs ? ms : 0)];
    Object.assign(longest, { all: Math.max(longest.all, all), ours: Math.max(longest.ours, ours) });
  });
  return longest;
}

export async function reportStalls(editor: Editor, what: string, work: () => Promise<unknown>): Promise<void> {
  await inspect(editor, 'Profiler.enable', 'Profiler.start');
  await work();
  const { profile } = await inspect(editor, 'Profiler.stop');
  if (process.env.DUMP)
    (await import('node:fs')).writeFileSync(
      `/tmp/p/host-${what.replace(/\W/g, '')}.cpuprofile`,
      JSON.stringify(profile),
    );
  const { all, ours } = longestIn(profile, editor.extension);
  console.log(`Longest stall, ${what}: ${ours.toFixed(0)} ms by Codecite, ${all.toFixed(0)} ms by anything`);
}
