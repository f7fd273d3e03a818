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
