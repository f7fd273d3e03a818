import '@vscode/codicons/dist/codicon.css';
import './styles/base.css';
import './styles/transcript.css';
import './styles/markdown.css';
import './styles/flow.css';
import './styles/mermaid.css';
import './styles/syntax.css';
import './styles/composer.css';
import { render } from 'preact';
import { Panel } from './panel';

render(<Panel />, document.body);
