// The project map, as plain data.
import type { GraphSymbol } from '../../graph/replies';

export interface MapPlace {
  path: string;
  line: number;
}

/** One box of the map. */
export interface MapPart {
  /** Give it to `Index.map` for what is inside. A definition has nothing inside. */
  id: string;
  name: string;
  /** `group`: a file and those that work closely with it. `rest`: all that is too small for a box of its own. */
  kind: 'folder' | 'group' | 'rest' | 'file' | 'definition';
  /** Where to start reading it. */
  place: MapPlace;
  /** What the comment on one of its key symbols says. */
  description?: MapPlace & { symbol: string; text: string };
  fileCount: number;
  lineCount: number;
  /** The main ones, the most important first. */
  files: string[];
  symbols: GraphSymbol[];
  docs: string[];
  tests: string[];
  /** Changes with its content. */
  fingerprint: string;
}

/** A line that shows a dependency, and what it uses there. */
export interface Proof extends MapPlace {
  name: string;
}

export interface MapDependency {
  /** The ids of two parts. */
  from: string;
  to: string;
  /** How many different names are used. */
  count: number;
  /** One of the few that show the project's shape. Drawing all would hide it. */
  isMain: boolean;
  proofs: Proof[];
}

/** A place to read, and why. */
export interface MapStop extends MapPlace {
  name: string;
  reason: string;
}

/** One level of the map: the whole project, or the inside of one part. */
export interface ProjectMap {
  /** From the whole project, whose id is empty, down to what is shown. */
  levels: { id: string; name: string }[];
  /** In reading order. */
  parts: MapPart[];
  dependencies: MapDependency[];
  entryPoints: MapStop[];
  readingOrder: MapStop[];
  /** Changes with the content of any part. */
  fingerprint: string;
  notices: string[];
}
