import * as z from 'zod/mini';
import type { Line } from './lines';
import type { Page } from './pdfjs';

/** What we need of an annotation, which PDF.js leaves untyped. */
const annotation = z.object({
  subtype: z.string(),
  rect: z.array(z.number()),
  contentsObj: z.nullish(z.object({ str: z.string() })),
  fieldType: z.nullish(z.string()),
  fieldName: z.nullish(z.string()),
  alternativeText: z.nullish(z.string()),
  fieldValue: z.nullish(z.union([z.string(), z.array(z.string())])),
  options: z.nullish(z.array(z.object({ exportValue: z.nullish(z.string()), displayValue: z.nullish(z.string()) }))),
  /** What `fieldValue` is when this check box, or this radio button, is the chosen one. */
  exportValue: z.nullish(z.string()),
  buttonValue: z.nullish(z.string()),
  hidden: z.nullish(z.boolean()),
  password: z.nullish(z.boolean()),
});

/** A baseline may lie this many points below the box of its field. */
const BELOW_BOX = 3;

function valueOf(field: z.infer<typeof annotation>): string {
  if (field.subtype === 'FreeText') return field.contentsObj?.str ?? '';
  if (field.subtype !== 'Widget' || field.hidden || field.password) return '';
  const values = [field.fieldValue ?? []].flat();
  if (field.fieldType === 'Btn') {
    const chosen = field.exportValue ?? field.buttonValue;
    return chosen && chosen !== 'Off' && values.includes(chosen) ? `[x] ${chosen}` : '';
  }
  const shown = (value: string) =>
    field.options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value;
  return values.map(shown).join(', ');
}

/**
 * Adds what was filled in or typed onto a page, which is no part of its text layer. A value goes into the line that runs
 * through its box, where its label is. Without one, it goes below the line above the box, with the field's own name.
 */
export async function addFormValues(page: Page, lines: Line[]): Promise<void> {
  // Damaged annotations must not cost the page its text.
  for (const untyped of await page.getAnnotations().catch(() => [])) {
    const { data: field } = annotation.safeParse(untyped);
    const value = field && valueOf(field).replace(/\s+/g, ' ').trim();
    if (!value) continue;
    const [left = 0, bottom = 0, , top = 0] = field.rect;
    const beside = lines.filter(({ baseline }) => baseline >= bottom - BELOW_BOX && baseline <= top);
    const line = beside.findLast(({ runs }) => (runs[0]?.x ?? 0) <= left) ?? beside[0];
    if (line) {
      const after = line.runs.findLastIndex(({ x, text }) => x <= left && text.trim()) + 1;
      const rest = line.runs[after]?.text;
      line.runs.splice(after, 0, { text: `${after > 0 ? ' ' : ''}${value}${rest?.trim() ? ' ' : ''}`, x: left });
    } else {
      const label = field.alternativeText || field.fieldName;
      const runs = [{ text: label ? `${label}: ${value}` : value, x: left }];
      const below = lines.findLastIndex(({ baseline }) => baseline > top) + 1;
      lines.splice(below, 0, { runs, baseline: bottom, startsParagraph: false });
    }
  }
}
