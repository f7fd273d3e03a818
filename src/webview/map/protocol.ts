import * as z from 'zod/mini';
import type { ShownSummary } from '../../answering/summaries/summary';
import type { ProjectMap, Trail } from '../../engine/index';

/** What the map's and the flow's tabs may ask of the extension. It opens a path only if the index has that file. */
export const tabMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('open'), path: z.string(), line: z.int(), focus: z.optional(z.boolean()) }),
  z.object({ type: z.literal('show'), part: z.string() }),
  z.object({ type: z.literal('summarize') }),
  z.object({ type: z.literal('stop') }),
  z.object({ type: z.literal('export') }),
]);

export type TabMessage = z.infer<typeof tabMessage>;

export interface MapState {
  kind: 'map';
  /** None until the first is worked out. */
  map?: ProjectMap;
  summaries: ShownSummary[];
  /** What is being waited for. */
  status?: string;
  /** Set while summaries are written. */
  progress?: { done: number; total: number; name: string };
  fault?: string;
}

export interface FlowState {
  kind: 'flow';
  trail: Trail;
  notices: string[];
}

/** The extension always sends all that a tab shows. */
export type TabState = MapState | FlowState;
