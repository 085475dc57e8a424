/** What people call a file, going by its name. */

const DOCUMENTS: Record<string, string> = {
  'Word document': 'docx docm dotx dotm',
  'Excel workbook': 'xlsx xlsm xltx xltm xls xlsb',
  'PowerPoint presentation': 'pptx pptm ppsx ppsm potx potm',
  'OpenDocument text': 'odt ott',
  'OpenDocument spreadsheet': 'ods ots',
  'OpenDocument presentation': 'odp otp',
  'Rich text document': 'rtf',
  Table: 'csv tsv',
  'PDF document': 'pdf',
};
const PHOTOS = 'png jpg jpeg gif webp avif bmp';
const OTHERS: Record<string, string> = {
  'Word 97–2003 document': 'doc dot',
  'PowerPoint 97–2003 presentation': 'ppt pps',
  'Pages document': 'pages',
  'Numbers spreadsheet': 'numbers',
  'Photoshop picture': 'psd',
  Picture: `${PHOTOS} heic heif tif tiff dng cr2 cr3 nef arw`,
  Video: 'mp4 m4v mov avi mkv webm wmv',
  Sound: 'mp3 m4a wav flac ogg aac wma',
  'Compressed folder': 'zip 7z rar tar gz',
  'E-book': 'epub mobi',
  'E-mail': 'msg',
  Font: 'ttf otf woff woff2',
  Program: 'exe msi',
};

const extensionOf = (path: string) => /[^/]\.([a-z0-9]{1,8})$/i.exec(path)?.[1]?.toLowerCase() ?? '';
const isAmong = (path: string, extensions: string) => extensions.split(' ').includes(extensionOf(path));

export const isDocument = (path: string) => Object.values(DOCUMENTS).some((list) => isAmong(path, list));
export const isPhoto = (path: string) => isAmong(path, PHOTOS);

export function kindOf(path: string): string {
  const known = Object.entries({ ...DOCUMENTS, ...OTHERS }).find(([, list]) => isAmong(path, list));
  const extension = extensionOf(path).toUpperCase();
  return known?.[0] ?? (extension ? `${extension} file` : 'File');
}
