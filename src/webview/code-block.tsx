import { CopyButton, IconButton } from './controls';
import { Highlighted, type Code } from './highlight';
import { send } from './host';

export function CodeBlock(props: Code) {
  const { code } = props;
  return (
    <div class="code-block">
      <pre tabIndex={0}>
        <Highlighted {...props} />
      </pre>
      <div class="code-actions">
        <IconButton icon="insert" label="Insert at Cursor" onClick={() => send({ type: 'insert', text: code })} />
        <CopyButton label="Copy" text={() => code} />
      </div>
    </div>
  );
}
