import { sizeText } from '../../answering/map-markdown';
import type { ShownSummary } from '../../answering/summaries/summary';
import type { MapDependency, MapPart, ProjectMap } from '../../engine/index';
import { send } from './host';
import { Listing, PlaceLink, Row } from './links';
import { SummaryView } from './summary';

export const nameIn = ({ parts }: ProjectMap, id: string) => parts.find((part) => part.id === id)?.name ?? id;

const fileLinks = (paths: string[]) => paths.map((path) => <PlaceLink place={{ path, line: 1 }}>{path}</PlaceLink>);

export function PartDetails({ part, map, summary }: { part: MapPart; map: ProjectMap; summary?: ShownSummary }) {
  const { description, fileCount, files } = part;
  const dependencyRows = (own: 'from' | 'to', other: 'from' | 'to') =>
    map.dependencies
      .filter((dependency) => dependency[own] === part.id)
      .flatMap(({ proofs, [other]: id }) => {
        const names = proofs.map(({ name }) => name).join(', ');
        return proofs[0] ? [<Row place={proofs[0]} name={nameIn(map, id)} remark={names} />] : [];
      });
  const symbols = part.symbols.map((symbol) => (
    <Row place={symbol} name={symbol.symbol} remark={fileCount > 1 ? symbol.path.replace(/^.*\//, '') : ''} />
  ));
  const more = fileCount > files.length ? [<span class="muted">and {fileCount - files.length} more</span>] : [];
  return (
    <aside class="part-details" aria-label="Details">
      <h2>{part.name}</h2>
      <p class="muted">
        {sizeText(part)}
        {part.kind !== 'definition' && [
          ' · ',
          <button class="link" onClick={() => send({ type: 'show', part: part.id })}>
            Look Inside
          </button>,
        ]}
      </p>
      {summary && <SummaryView summary={summary} />}
      {description && (
        <p>
          <PlaceLink place={description}>{description.symbol}</PlaceLink>: {description.text}
        </p>
      )}
      <Listing title="Key symbols" rows={symbols} />
      <Listing title="Docs" rows={fileLinks(part.docs)} />
      <Listing title="Tests" rows={fileLinks(part.tests)} />
      <Listing title="Uses" rows={dependencyRows('from', 'to')} />
      <Listing title="Used by" rows={dependencyRows('to', 'from')} />
      <Listing title="Files" rows={fileCount > 1 ? [...fileLinks(files), ...more] : []} />
    </aside>
  );
}

export function DependencyDetails({
  dependency: { from, to, count, proofs },
  map,
}: {
  dependency: MapDependency;
  map: ProjectMap;
}) {
  const rows = proofs.map((proof) => <Row place={proof} name={proof.name} remark={`${proof.path}:${proof.line}`} />);
  return (
    <aside class="part-details" aria-label="Details">
      <h2>{`${nameIn(map, from)} uses ${nameIn(map, to)}`}</h2>
      <Listing title={count > proofs.length ? `${proofs.length} of ${count} names` : 'Where'} rows={rows} />
    </aside>
  );
}
