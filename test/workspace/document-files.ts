import { strToU8, zipSync } from 'fflate';

const HELVETICA = '/Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding';

/**
 * A PDF whose pages each hold `[y, text]` lines, or `[y, { commands }]`. `trailer` adds entries to its trailer.
 * `packed` is a run-length encoded stream that stands in for the content of each page.
 */
export function pdf(pages, trailer = '', { font = HELVETICA, annotations = [], packed = undefined } = {}) {
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, n) => `${4 + 2 * n} 0 R`).join(' ')}] >>`,
    `<< /Type /Font ${font} >>`,
    ...pages.flatMap((lines, n) => {
      const drawn = lines.map(([y, text]) => `q BT /F 12 Tf 72 ${y} Td ${text.commands ?? `(${text}) Tj`} ET Q`);
      const content = packed?.toString('latin1') ?? drawn.join('\n');
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * n} 0 R /Annots [${annotations.map((_, at) => `${4 + 2 * pages.length + at} 0 R`).join(' ')}] >>`,
        `<< /Length ${content.length} ${packed ? '/Filter /RunLengthDecode' : ''} >>\nstream\n${content}\nendstream`,
      ];
    }),
    ...annotations.map((entries) => `<< /Type /Annot ${entries} >>`),
  ];
  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [n, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${n + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + end, 'latin1');
}

export const WORD = [
  'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"',
  'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"',
  'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"',
].join(' ');
const STYLES = { Title: 'Title', berschrift1: 'heading 1', Heading2: 'heading 2', Code: 'Source Code' };

export function paragraph(text, style?) {
  const properties = style ? `<w:pPr><w:pStyle w:val="${style}"/></w:pPr>` : '';
  return `<w:p>${properties}<w:r><w:t xml:space="preserve">${text}</w:t></w:r></w:p>`;
}

export function listItem(text, level) {
  const numbering = `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="1"/></w:numPr>`;
  return `<w:p><w:pPr>${numbering}</w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;
}

export function table(rows) {
  const row = (cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join('')}</w:tr>`;
  return `<w:tbl>${rows.map(row).join('')}</w:tbl>`;
}

export function docx(...body) {
  const styles = Object.entries(STYLES).map(
    ([id, name]) => `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/></w:style>`,
  );
  const levels = ['decimal', 'bullet'].map((format, n) => `<w:lvl w:ilvl="${n}"><w:numFmt w:val="${format}"/></w:lvl>`);
  const numbering = `<w:abstractNum w:abstractNumId="0">${levels.join('')}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  return Buffer.from(
    zipSync({
      'word/document.xml': strToU8(`<w:document ${WORD}><w:body>${body.join('')}</w:body></w:document>`),
      'word/styles.xml': strToU8(`<w:styles ${WORD}>${styles.join('')}</w:styles>`),
      'word/numbering.xml': strToU8(`<w:numbering ${WORD}>${numbering}</w:numbering>`),
    }),
  );
}
