import { CopyButton, IconButton } from './controls';
import { Highlighted } from './highlight';
import { send } from './host';

export function CodeBlock({ code, language }: { code: string; language: string }) {
  return (
    <div class="code-block">
      <pre tabIndex={0}>
        <Highlighted code={code} language={language} />
      </pre>
      <div class="code-actions">
        <IconButton icon="insert" label="Insert at Cursor" onClick={() => send({ type: 'insert', text: code })} />
        <CopyButton label="Copy" text={() => code} />
      </div>
    </div>
  );
}
