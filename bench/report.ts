import type { Measured } from './measure';
import { median, percentile } from './statistics';

const duration = (ms: number) => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(1)} s`);
const size = (bytes: number) => `${(bytes / 1e6).toFixed(bytes < 1e8 ? 1 : 0)} MB`;
const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
const percent = (share: number) => `${(share * 100).toFixed(0)}%`;

type Row = [what: string, ours: string, against: string, ratio: string, target: string];

const sooner = (what: string, ms: number, name: string, other: number, target: string): Row => [
  what,
  duration(ms),
  `${name} ${duration(other)}`,
  `${times(other / ms)} as fast`,
  target,
];
const within = (what: string, ms: number, name: string, other: number, target: string): Row => [
  what,
  duration(ms),
  `${name} ${duration(other)}`,
  `${times(ms / other)} as long`,
  target,
];

function rowsOf(measured: Measured, usual: Measured): Row[] {
  const { firstHitMs, keywordsMs, embeddedMs, baselineMs, bareMs, searches, saves, idle, vectors, edited } = measured;
  const { bytesOnDisk, textBytes, startUpMs } = measured;
  const larger = measured !== usual;
  const meaningMs = embeddedMs - keywordsMs;
  const rows: (Row | false | undefined)[] = [
    within('First hits', firstHitMs, 'keywords', keywordsMs, 'under 1×'),
    sooner('Keywords searchable', keywordsMs, 'baseline', baselineMs, larger ? '100×' : '50×'),
    sooner('Fully embedded', embeddedMs, 'baseline', baselineMs, '10×'),
    [
      'Embedding pass',
      duration(meaningMs),
      `bare ONNX Runtime ${duration(bareMs)}`,
      percent(bareMs / meaningMs),
      '85%',
    ],
    larger &&
      within('Indexing time', embeddedMs, 'linear', (usual.embeddedMs * measured.chunks) / usual.chunks, '1.3×'),
    within('Warm search, median', median(searches), 'ripgrep', median(measured.ripgrep), larger ? '0.15×' : '0.4×'),
    ['One-off search, median', duration(measured.oneOffMs), '', '', ''],
    within('Callers, median', median(measured.graph.callers), 'search', median(searches), larger ? '1×' : ''),
    ['First map', duration(measured.graph.mapMs), '', '', '2 s'],
    larger && within('Warm search, median', median(searches), 'first folder', median(usual.searches), '3×'),
    within(
      'Search while indexing, p95',
      percentile(measured.busySearches, 0.95),
      'idle',
      percentile(searches, 0.95),
      '3×',
    ),
    within(
      'Restart, nothing changed',
      measured.restartMs,
      'start-up and a tenth of keywords',
      startUpMs + keywordsMs / 10,
      'under 1×',
    ),
    ['A save is searchable, median', duration(median(saves)), `slowest ${duration(Math.max(...saves))}`, '', '1 s'],
    ['Peak memory', size(measured.peakBytes), '', '', larger ? '1.5 GB' : '700 MB'],
    [
      'Idle, after the build',
      `${size(idle.bytes)}, ${percent(idle.cpuShare)} of a core`,
      '',
      `${percent(idle.bytes / measured.peakBytes)} of the peak`,
      larger ? '450 MB, no CPU' : '250 MB, no CPU',
    ],
    ['Idle, after a restart and searches', size(measured.searchedIdleBytes), '', '', larger ? '450 MB' : '250 MB'],
    ['Disk', size(bytesOnDisk), `text ${size(textBytes)}`, times(bytesOnDisk / textBytes), '3×'],
    [
      'Nearest vectors',
      duration(vectors.indexMs),
      `flat scan ${duration(vectors.flatMs)}`,
      `recall@10 ${vectors.recall.toFixed(3)}`,
      '0.95',
    ],
    sooner('Second checkout, shared vectors', measured.secondCheckoutMs, 'without', embeddedMs, '5×'),
    edited && [
      'Disk after the edits',
      size(edited.restingBytes),
      `fresh ${size(bytesOnDisk)}; meanwhile ${size(median(edited.sizes))}, at most ${size(Math.max(...edited.sizes))}`,
      times(edited.restingBytes / bytesOnDisk),
      '1.5×',
    ],
    edited && within('Search after the edits, median', median(edited.searches), 'fresh', median(searches), 'about 1×'),
  ];
  return rows.filter((row) => Array.isArray(row));
}

/** A Markdown table. `usual` is the first folder, with which a larger one is compared. */
export function reportOf(folder: string, measured: Measured, usual: Measured): string {
  const header: Row = ['What', 'Codecite', 'Against', 'Ratio', 'Target'];
  const rows = rowsOf(measured, usual).map((row) => row.map((cell) => (cell.includes('NaN') ? 'not measured' : cell)));
  const widths = header.map((_, at) => Math.max(...[header, ...rows].map((row) => row[at].length)));
  const lines = [header, widths.map((width) => '-'.repeat(width)), ...rows].map(
    (row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`,
  );
  const title = `${folder}: ${measured.paths.length} files, ${size(measured.textBytes)}, ${measured.chunks} chunks`;
  return ['', title, '', ...lines].join('\n');
}
