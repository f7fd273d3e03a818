// The diagram libraries are bundles of their own, which load when the first diagram needs them.
import type * as layout from './layout';
import type * as mermaid from './mermaid';

const ownAddress = (document.currentScript as HTMLScriptElement | null)?.src ?? location.href;

const load = <Module>(file: string) => import(new URL(file, ownAddress).href) as Promise<Module>;

export const loadLayout = () => load<typeof layout>('layout.js');
export const loadMermaid = () => load<typeof mermaid>('mermaid.js');
