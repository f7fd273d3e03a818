import { partName, type Passage } from '../text/passage';
import { Fold, Icon } from './controls';
import { count, lineSpan, placeInFile, splitPath } from './labels';
import { openSource } from './open-source';
import { usePreview } from './preview';

export function Sources({ turnId, sources, open }: { turnId: string; sources: Passage[]; open: boolean }) {
  const paths = [...new Set(sources.map(({ path }) => path))];
  return (
    <Fold title={`${count(sources.length, 'source')} in ${count(paths.length, 'file')}`} open={open}>
      <ul class="sources">
        {paths.map((path) => (
          <li key={path}>
            <PathLabel icon="file" path={path} />
            <span class="places">
              {sources.map(
                (passage, position) =>
                  passage.path === path && <Place turnId={turnId} source={position + 1} passage={passage} />,
              )}
            </span>
          </li>
        ))}
      </ul>
    </Fold>
  );
}

export function PathLabel({ icon, path }: { icon: string; path: string }) {
  const { name, folder } = splitPath(path);
  return (
    <span class="path" title={path}>
      <Icon name={icon} />
      <span>
        {name} <span class="muted">{folder}</span>
      </span>
    </span>
  );
}

function Place({ turnId, source, passage }: { turnId: string; source: number; passage: Passage }) {
  const { trigger, preview } = usePreview(passage);
  return (
    <>
      <button
        {...trigger}
        class="place"
        aria-label={`Source ${source}: ${passage.path}, ${placeInFile(passage)}`}
        onClick={(click) => openSource(click, { turnId, source })}
      >
        <span class="chip">{source}</span>
        {partName(passage) ?? lineSpan(passage)}
      </button>
      {preview}
    </>
  );
}
