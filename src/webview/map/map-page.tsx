import { useMemo, useState } from 'preact/hooks';
import type { MapPart, MapStop, ProjectMap } from '../../engine/index';
import { Diagram, type Actions } from '../diagram/diagram';
import type { Arrow, Box, Drawing } from '../diagram/drawing';
import { DependencyDetails, nameIn, PartDetails } from './details';
import { useStartingFocus } from './focus';
import { open, send } from './host';
import { Listing, Row } from './links';
import type { MapState } from './protocol';
import { SummaryView } from './summary';

const LONGEST_DETAIL = 22;

export function MapPage(state: MapState) {
  const { map, status, progress, fault } = state;
  useStartingFocus('.box');
  const show = (part: string) => send({ type: 'show', part });
  const above = map?.levels.slice(0, -1) ?? [];
  const onKeyDown = ({ key, ctrlKey, metaKey }: KeyboardEvent) => {
    const parent = above.at(-1);
    if (parent && (key === 'Backspace' || key === '-') && !ctrlKey && !metaKey) show(parent.id);
  };
  const hasParts = !!map?.parts.length;
  return (
    <main class="tab" onKeyDown={onKeyDown}>
      <header>
        <h1>
          {above.map(({ id, name }) => [
            <button class="link" onClick={() => show(id)}>
              {name}
            </button>,
            ' › ',
          ])}
          {map?.levels.at(-1)?.name ?? 'Project Map'}
        </h1>
        <span class="muted" role="status">
          {progress ? `Summarizing ${progress.name} (${progress.done + 1} of ${progress.total})` : status}
        </span>
        {progress && <progress max={progress.total} value={progress.done} />}
        {(hasParts || progress) && (
          <button
            class="button secondary"
            title={progress ? undefined : 'Have the chat model write a cited summary of each part'}
            onClick={() => send({ type: progress ? 'stop' : 'summarize' })}
          >
            {progress ? 'Stop' : 'Summarize'}
          </button>
        )}
        {hasParts && (
          <button
            class="button secondary"
            title="Save as Markdown with Mermaid"
            onClick={() => send({ type: 'export' })}
          >
            Export
          </button>
        )}
      </header>
      {fault && <p role="alert">{fault}</p>}
      {map && hasParts && <Level key={map.levels.at(-1)?.id} {...state} map={map} />}
      {!hasParts && map?.notices.map((notice) => <p>{notice}</p>)}
    </main>
  );
}

/** Under a box's name: as many of its key symbols as fit on a line. */
function detailOf({ kind, symbols, fileCount }: MapPart): string | undefined {
  if (kind === 'definition') return undefined;
  if (symbols.length === 0 || kind === 'rest') return `${fileCount} ${fileCount === 1 ? 'file' : 'files'}`;
  const names = symbols.map(({ symbol }) => symbol).filter((name, at) => at === 0 || !name.startsWith('_'));
  return names.filter((_, at) => at === 0 || names.slice(0, at + 1).join(', ').length <= LONGEST_DETAIL).join(', ');
}

const keyOf = (item: Box | Arrow) => JSON.stringify('id' in item ? item.id : [item.from, item.to]);

function Level({ map, summaries }: MapState & { map: ProjectMap }) {
  const { parts, dependencies, levels } = map;
  const [showsAll, setShowsAll] = useState(false);
  const [chosen, choose] = useState<string>();
  const drawing = useMemo(
    (): Drawing => ({
      boxes: parts.map((part) => ({ id: part.id, label: part.name, detail: detailOf(part) })),
      arrows: dependencies.filter(({ isMain }) => isMain || showsAll).map(({ from, to }) => ({ from, to })),
    }),
    [map, showsAll],
  );
  const selected = [...drawing.boxes, ...drawing.arrows].find((item) => keyOf(item) === chosen) ?? drawing.boxes[0];
  const partOf = (item?: Box | Arrow) => item && parts.find((part) => keyOf({ ...part, label: '' }) === keyOf(item));
  const dependencyOf = (item?: Box | Arrow) => item && dependencies.find((each) => keyOf(each) === keyOf(item));
  const canExpand = parts.some(({ kind }) => kind !== 'definition');
  const actions: Actions = {
    selected,
    titleOf: (item) =>
      'id' in item
        ? [item.label, item.detail].filter(Boolean).join(': ')
        : `${nameIn(map, item.from)} uses ${nameIn(map, item.to)}`,
    onSelect: (item) => choose(keyOf(item)),
    onOpen(item) {
      const place = partOf(item)?.place ?? dependencyOf(item)?.proofs[0];
      if (place) open(place);
    },
    onExpand: canExpand ? ({ id }) => send({ type: 'show', part: id }) : undefined,
  };
  const [part, dependency] = [partOf(selected), dependencyOf(selected)];
  const summaryOf = (id: string | undefined) => summaries.find((summary) => summary.id === id);
  const whole = summaryOf(levels.at(-1)?.id);
  const mainCount = dependencies.filter(({ isMain }) => isMain).length;
  const stops = (list: MapStop[]) => list.map((stop) => <Row place={stop} name={stop.name} remark={stop.reason} />);
  const described = map.readingOrder.map((stop) => {
    const own = parts.find(({ place }) => place.path === stop.path && place.line === stop.line)?.description;
    return [stops([stop]), own?.line === stop.line && <p>{own.text}</p>];
  });

  return (
    <>
      {whole && <SummaryView summary={whole} />}
      <div class="columns">
        <div>
          <Diagram
            drawing={drawing}
            label="The parts, and which uses which"
            actions={actions}
            heightShare={0.8}
            fallback={<p>The diagram cannot be drawn. Export has the same as text.</p>}
          />
          <p class="hint">
            An arrow means “uses”. Click a box or an arrow, or press Enter, to open its code.
            {canExpand && ' + looks inside.'}
            {levels.length > 1 && ' Backspace goes up.'}{' '}
            {mainCount < dependencies.length && (
              <button class="link" onClick={() => setShowsAll(!showsAll)}>
                {showsAll ? `Show only the ${mainCount} main arrows` : `Show all ${dependencies.length} arrows`}
              </button>
            )}
          </p>
          {map.notices.map((notice) => (
            <p class="hint">{notice}</p>
          ))}
        </div>
        {part && <PartDetails part={part} map={map} summary={summaryOf(part.id)} />}
        {dependency && <DependencyDetails dependency={dependency} map={map} />}
        <div class="guide">
          <Listing title="Reading order" rows={described} isOrdered />
          <Listing title="Entry points" rows={stops(map.entryPoints)} />
        </div>
      </div>
    </>
  );
}
