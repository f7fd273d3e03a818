import type { ComponentChildren } from 'preact';
import type { MapPlace } from '../../engine/index';
import { open } from './host';

export function PlaceLink({ place, children }: { place: MapPlace; children: ComponentChildren }) {
  return (
    <button class="link" title={`${place.path}:${place.line}`} onClick={() => open(place)}>
      {children}
    </button>
  );
}

/** A link and a remark on one line. What does not fit of the remark is in its tooltip. */
export function Row({ place, name, remark }: { place: MapPlace; name: string; remark: string }) {
  return (
    <span class="row">
      <PlaceLink place={place}>{name}</PlaceLink>
      <span class="muted clipped" title={remark}>
        {remark}
      </span>
    </span>
  );
}

/** A titled list, or nothing if it has no rows. */
export function Listing({ title, rows, isOrdered }: { title: string; rows: ComponentChildren[]; isOrdered?: boolean }) {
  if (rows.length === 0) return null;
  const List = isOrdered ? 'ol' : 'ul';
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <List>
        {rows.map((row) => (
          <li>{row}</li>
        ))}
      </List>
    </section>
  );
}
