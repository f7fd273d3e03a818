// The tests' end of the line to harness-companion, which lives in the editor's extension host.
import { EventEmitter, once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';

export async function listenForHost(socketPath: string) {
  const events = new EventEmitter();
  let host: net.Socket | undefined;
  let lastId = 0;

  // A reload starts a new extension host, so the latest connection is the one that counts.
  const server = net.createServer((socket) => {
    host = socket;
    const lines = readline.createInterface({ input: socket });
    lines.on('error', () => socket.destroy());
    lines.on('line', (line) => {
      const reply = JSON.parse(line);
      events.emit(`reply ${reply.id}`, reply);
    });
    events.emit('host');
  });
  await once(server.listen(socketPath), 'listening');

  return {
    nextHost: () => once(events, 'host'),
    close: () => server.close(),
    async run(source: string, args: unknown[]) {
      const socket = host;
      if (!socket?.writable) throw new Error('The extension host is gone.');
      const id = ++lastId;
      const abandon = () => events.emit(`reply ${id}`, { error: 'It ended before it replied.' });
      socket.once('close', abandon).write(`${JSON.stringify({ id, source, args })}\n`);
      const [{ value, error }] = await once(events, `reply ${id}`);
      socket.off('close', abandon);
      if (error) throw new Error(`In the extension host: ${error}`);
      return value;
    },
  };
}
