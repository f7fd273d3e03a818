// The page of the tabs "Project Map" and "Flow".
import '../styles/base.css';
import '../styles/diagram.css';
import '../styles/flow.css';
import '../styles/map.css';
import { render } from 'preact';
import { FlowPage } from './flow-page';
import { send } from './host';
import { MapPage } from './map-page';
import type { TabState } from './protocol';

window.addEventListener('message', ({ data: state, origin }: MessageEvent<TabState>) => {
  if (origin !== window.origin) return;
  if (state.kind === 'map') render(<MapPage {...state} />, document.body);
  else if (state.kind === 'flow') render(<FlowPage key={JSON.stringify(state.trail)} {...state} />, document.body);
});
send({ type: 'ready' });
