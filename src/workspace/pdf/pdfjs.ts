import type { getResolvedPDFJS } from 'unpdf';

// unpdf does not export these types of PDF.js by name.
export type PdfJs = Awaited<ReturnType<typeof getResolvedPDFJS>>;
export type Pdf = Awaited<ReturnType<PdfJs['getDocument']>['promise']>;
export type Page = Awaited<ReturnType<Pdf['getPage']>>;
