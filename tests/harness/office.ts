/** Writes small Word, Excel, PowerPoint and PDF files. */

import { crc32, deflateRawSync } from 'node:zlib';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const DRAWING = `xmlns:a="${SCHEMAS}/drawingml/2006/main" xmlns:r="${RELATIONS}"`;
const WORD = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`;
const EXCEL = `xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${RELATIONS}"`;
const POWERPOINT = `xmlns:p="${SCHEMAS}/presentationml/2006/main" ${DRAWING}`;

type Parts = Record<string, string | Buffer>;

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const joined = <T>(items: T[], write: (item: T, index: number) => string) => items.map(write).join('');

/** Little-endian numbers of the given number of bytes. */
function numbers(width: 2 | 4, ...values: number[]) {
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * width, width));
  return bytes;
}

function zip(parts: Parts): Buffer {
  const [members, directory] = [[] as Buffer[], [] as Buffer[]];
  let offset = 0;
  for (const [path, contents] of Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(contents)];
    const packed = deflateRawSync(bytes);
    const sizes = numbers(4, crc32(bytes), packed.length, bytes.length);
    const facts = Buffer.concat([numbers(2, 20, 0, 8, 0, 33), sizes, numbers(2, name.length, 0)]);
    const member = Buffer.concat([numbers(4, 0x04034b50), facts, name, packed]);
    directory.push(
      numbers(4, 0x02014b50),
      numbers(2, 20),
      facts,
      numbers(2, 0, 0, 0),
      numbers(4, 0, offset),
      name,
    );
    members.push(member);
    offset += member.length;
  }
  const [listing, count] = [Buffer.concat(directory), members.length];
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, count, count),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...members, listing, ...end]);
}

/** Each target is `kind:path`, and has the id `r` and its position. */
function relations(targets: string[]) {
  const relation = (target: string, index: number) => {
    const [kind, path] = target.split(':');
    return `<Relationship Id="r${index}" Type="${RELATIONS}/${kind}" Target="${path}"/>`;
  };
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${joined(targets, relation)}</Relationships>`;
}

function office(main: string, type: string, parts: Parts) {
  const types = `<Types xmlns="${SCHEMAS}/package/2006/content-types">
    <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
    <Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>
    <Override PartName="/${main}" ContentType="application/vnd.openxmlformats-officedocument.${type}.main+xml"/></Types>`;
  return zip({
    '[Content_Types].xml': types,
    '_rels/.rels': relations([`officeDocument:${main}`]),
    ...parts,
  });
}

/** A paragraph, in which `# `, `## ` and `- ` start a heading or an item and `*` turns bold; a table; or a PNG. */
export type WordBlock = string | string[][] | Buffer;

function wordParagraph(text: string) {
  const [, lead, words = ''] = /^(?:(##?|-) )?(.*)$/s.exec(text) ?? [];
  const item = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>';
  const style = lead === '-' ? item : lead ? `<w:pStyle w:val="Heading${lead.length}"/>` : '';
  const run = (part: string, index: number) =>
    `<w:r>${index % 2 ? '<w:rPr><w:b/></w:rPr>' : ''}<w:t xml:space="preserve">${escaped(part)}</w:t></w:r>`;
  return `<w:p><w:pPr>${style}</w:pPr>${joined(words.split('*'), run)}</w:p>`;
}

export function docx(blocks: WordBlock[]): Buffer {
  const pictures = blocks.filter((block) => Buffer.isBuffer(block));
  const write = (block: WordBlock) => {
    if (typeof block === 'string') return wordParagraph(block);
    if (Array.isArray(block)) {
      const row = (cells: string[]) =>
        `<w:tr>${joined(cells, (cell) => `<w:tc>${wordParagraph(cell)}</w:tc>`)}</w:tr>`;
      return `<w:tbl>${joined(block, row)}</w:tbl>`;
    }
    return `<w:p><w:r><w:drawing><wp:inline xmlns:wp="${SCHEMAS}/drawingml/2006/wordprocessingDrawing"><a:graphic>
      <a:graphicData><pic:pic xmlns:pic="${SCHEMAS}/drawingml/2006/picture"><pic:blipFill>
      <a:blip r:embed="r${pictures.indexOf(block)}"/></pic:blipFill></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>`;
  };
  const heading = (rank: number) =>
    `<w:style w:type="paragraph" w:styleId="Heading${rank}"><w:name w:val="heading ${rank}"/></w:style>`;
  const targets = pictures.map((_, index) => `image:media/${index}.png`);
  return office('word/document.xml', 'wordprocessingml.document', {
    'word/document.xml': `<w:document ${WORD} ${DRAWING}><w:body>${joined(blocks, write)}</w:body></w:document>`,
    'word/_rels/document.xml.rels': relations([...targets, 'styles:styles.xml', 'numbering:numbering.xml']),
    'word/styles.xml': `<w:styles ${WORD}>${joined([1, 2], heading)}</w:styles>`,
    'word/numbering.xml': `<w:numbering ${WORD}><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/>
      <w:lvlText w:val="•"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>`,
    ...Object.fromEntries(pictures.map((bytes, index) => [`word/media/${index}.png`, bytes])),
  });
}

export type ExcelCell = string | number | { formula: string; value: number };

/** Rows by the name of their sheet, of up to 26 columns. */
export function xlsx(sheets: Record<string, ExcelCell[][]>): Buffer {
  const cell = (value: ExcelCell, address: string) => {
    if (typeof value === 'string')
      return `<c r="${address}" t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    return `<c r="${address}"><f>${value.formula}</f><v>${value.value}</v></c>`;
  };
  const row = (cells: ExcelCell[], at: number) =>
    `<row r="${at + 1}">${joined(cells, (value, column) => cell(value, `${String.fromCharCode(65 + column)}${at + 1}`))}</row>`;
  const tab = (name: string, at: number) =>
    `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at}"/>`;
  const sheet = (rows: ExcelCell[][]) =>
    `<worksheet ${EXCEL}><sheetData>${joined(rows, row)}</sheetData></worksheet>`;
  return office('xl/workbook.xml', 'spreadsheetml.sheet', {
    'xl/workbook.xml': `<workbook ${EXCEL}><sheets>${joined(Object.keys(sheets), tab)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      Object.keys(sheets).map((_, at) => `worksheet:worksheets/${at}.xml`),
    ),
    ...Object.fromEntries(Object.values(sheets).map((rows, at) => [`xl/worksheets/${at}.xml`, sheet(rows)])),
  });
}

/** Each slide is its title, then its points. */
export function pptx(slides: string[][]): Buffer {
  const shape = (type: string, lines: string[], bullet: string) =>
    `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr><p:txBody>
    ${joined(lines, (line) => `<a:p><a:pPr>${bullet}</a:pPr><a:r><a:t>${escaped(line)}</a:t></a:r></a:p>`)}</p:txBody></p:sp>`;
  const slide = ([title = '', ...points]: string[]) =>
    `<p:sld ${POWERPOINT}><p:cSld><p:spTree>${shape('title', [title], '')}${shape('body', points, '<a:buChar char="•"/>')}</p:spTree></p:cSld></p:sld>`;
  const listed = joined(slides, (_, at) => `<p:sldId id="${256 + at}" r:id="r${at}"/>`);
  return office('ppt/presentation.xml', 'presentationml.presentation', {
    'ppt/presentation.xml': `<p:presentation ${POWERPOINT}><p:sldIdLst>${listed}</p:sldIdLst></p:presentation>`,
    'ppt/_rels/presentation.xml.rels': relations(slides.map((_, at) => `slide:slides/${at}.xml`)),
    ...Object.fromEntries(slides.map((lines, at) => [`ppt/slides/${at}.xml`, slide(lines)])),
  });
}

/** Each page is lines of ASCII, of which the first is large. `catalogue` adds entries to the file's root. */
export function pdf(pages: string[][], catalogue = ''): Buffer {
  const line = (text: string, at: number) =>
    `BT /F ${at ? 14 : 26} Tf 64 ${750 - at * 44} Td (${text.replace(/[()\\]/g, '\\$&')}) Tj ET\n`;
  const page = (lines: string[], at: number) => {
    const drawing = `${joined(lines, line)}0 0 1 rg 64 60 467 12 re f`;
    return [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * at} 0 R >>`,
      `<< /Length ${drawing.length} >>\nstream\n${drawing}\nendstream`,
    ];
  };
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R ${catalogue} >>`,
    `<< /Type /Pages /Count ${pages.length} /Kids [${joined(pages, (_, at) => `${4 + 2 * at} 0 R `)}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
    ...pages.flatMap(page),
  ];
  let [file, table] = ['%PDF-1.4\n', '0000000000 65535 f \n'];
  objects.forEach((object, at) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  const size = objects.length + 1;
  return Buffer.from(
    `${file}xref\n0 ${size}\n${table}trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`,
  );
}
