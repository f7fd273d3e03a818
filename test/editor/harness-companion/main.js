import { createRequire } from 'node:module';
import net from 'node:net';
import readline from 'node:readline';
import * as vscode from 'vscode';

const require = createRequire(import.meta.url);

// The tests' compiler wraps named functions in `__name`, which does not travel with a function's source.
const compile = (source) => new Function('require', '__name', `return ${source}`)(require, (named) => named);

export function activate() {
  const socket = net.connect(process.env.CODECITE_TEST_SOCKET);
  readline.createInterface({ input: socket }).on('line', async (line) => {
    const { id, source, args } = JSON.parse(line);
    try {
      socket.write(`${JSON.stringify({ id, value: await compile(source)(vscode, ...args) })}\n`);
    } catch (error) {
      socket.write(`${JSON.stringify({ id, error: error?.stack ?? String(error) })}\n`);
    }
  });
}
