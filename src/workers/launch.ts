import { fork, type ChildProcess } from 'node:child_process';
import os from 'node:os';

export interface Launch {
  script: string;
  /** Flags for Node. The flags of this process, a debugger's port among them, are not passed on. */
  flags?: string[];
  /** Replaces variables of this process's environment. */
  env?: NodeJS.ProcessEnv;
  /** Yield the processor to everything else. */
  lowPriority?: boolean;
}

/** How many characters of stderr are kept: enough for the line in which Node, or a native library, says why it ends. */
const KEPT_OUTPUT = 4000;

function lowerPriority(pid: number): void {
  try {
    os.setPriority(pid, os.constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The system refuses this if the priority is lower already.
  }
}

/** Starts a worker's process. `ended` tells how it ended, after its last message has arrived. */
export function launch({ script, flags = [], env, lowPriority }: Launch): {
  child: ChildProcess;
  ended: Promise<string>;
} {
  const child = fork(script, [], {
    execArgv: flags,
    env: { ...process.env, ...env, ELECTRON_RUN_AS_NODE: '1' },
    // Missing from fork's type, but passed on to spawn.
    ...{ windowsHide: true },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  if (lowPriority && child.pid) lowerPriority(child.pid);
  let output = '';
  child.stderr?.on('data', (data: Buffer) => (output = (output + data.toString()).slice(-KEPT_OUTPUT)));
  const ended = new Promise<string>((resolve) => {
    child.once('close', (code, signal) => {
      const cause = /^(?:\w*Error|FATAL ERROR):.*/m.exec(output)?.[0];
      resolve(cause ?? `its worker stopped with ${signal ? `signal ${signal}` : `exit code ${code}`}`);
    });
    // Only a failure to start counts here. Sending to a worker that has just died fails too, but its 'close' event says
    // more.
    child.on('error', (error) => child.pid === undefined && resolve(error.message));
  });
  return { child, ended };
}

/** Sets whether the worker keeps this process alive. */
export function setKeepAlive(child: ChildProcess, keepAlive: boolean): void {
  const handles = [child, child.channel, child.stderr as Pick<ChildProcess, 'ref' | 'unref'> | null];
  for (const handle of handles) handle?.[keepAlive ? 'ref' : 'unref']();
}
