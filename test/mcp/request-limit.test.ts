import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { LARGEST_REQUEST_BYTES, withoutLargeRequests } from '../../src/mcp/request-limit';

const params = { id: 99, query: 'x'.repeat(LARGEST_REQUEST_BYTES), last: { id: 98 } };

describe('a request that is too large', () => {
  for (const [where, request] of Object.entries({
    first: { jsonrpc: '2.0', id: 3, method: 'tools/call', params },
    last: { method: 'tools/call', params, jsonrpc: '2.0', id: 'three' },
    missing: { method: 'tools/call', params },
  })) {
    it(`is dropped between its neighbours, with its id ${where}`, async () => {
      const dropped = [];
      const pieces = `{"id":1}\n${JSON.stringify(request)}\r\n{"id":2}\n`.match(/[^]{1,65536}/g);
      const passed = await text(Readable.from(pieces).pipe(withoutLargeRequests((id) => dropped.push(id))));
      assert.deepEqual([passed, dropped], ['{"id":1}\n{"id":2}\n', [request.id]]);
    });
  }
});
