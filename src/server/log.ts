/** One line of JSON on the standard error. No caller passes a query, a file's text or a token. */
export function log(event: string, fields: Record<string, string | number | undefined> = {}): void {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), event, ...fields })}\n`);
}
