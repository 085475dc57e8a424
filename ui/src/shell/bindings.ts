// Generated from the Rust types by `UPDATE_BINDINGS=1 cargo test --workspace bindings`.

export type Commands = {
  addPassword: { request: string; reply: null };
  amend: { request: Amending; reply: null };
  areCopies: { request: TwoArchives; reply: boolean };
  babelDecode: { request: string; reply: string };
  babelEncode: { request: string; reply: string };
  babelPage: { request: BabelPageRequest; reply: BabelPage };
  backup: { request: BackingUp; reply: BackedUp };
  cancel: { request: number; reply: null };
  changeSummary: { request: FileInSpan; reply: string };
  changes: { request: ChangesRequest; reply: Page<Change> };
  choose: { request: Choices; reply: null };
  clean: { request: Cleaning; reply: Cleaned };
  close: { request: PlaceId; reply: null };
  combine: { request: Combining; reply: Combination };
  commit: { request: Saving; reply: Saved };
  conflictedCopies: { request: PlaceId; reply: Array<Place> };
  convert: { request: Conversion; reply: Made<Written> };
  copy: { request: string; reply: null };
  copyBabel: { request: PlaceId; reply: null };
  create: { request: Creation; reply: Made<Written> };
  deletedFiles: { request: PlaceId; reply: Array<Gone> };
  document: { request: DocumentRequest; reply: ShownDocument };
  documentBytes: { request: BytesRequest; reply: string };
  documentPicture: { request: PictureRequest; reply: string | null };
  dragOut: { request: DragRequest; reply: null };
  edit: { request: Editing; reply: Saved };
  extract: { request: Extraction; reply: Made<Extracted> };
  fetch: { request: Fetching; reply: Place };
  fileHistory: { request: HistoryRequest; reply: Array<FileEvent> };
  files: { request: FilesRequest; reply: Page<FileRow> };
  filesIn: { request: FolderRequest; reply: Array<string> };
  forgetRecent: { request: PlaceId; reply: null };
  foundSoFar: { request: SearchRequest; reply: Found | null };
  glance: { request: PlaceId; reply: FolderGlance };
  gridRows: { request: GridRowsRequest; reply: Array<GridRow> };
  home: { request: null; reply: Array<Listed> };
  info: { request: PlaceId; reply: Info };
  isDefaultApp: { request: null; reply: boolean | null };
  isPasswordRemembered: { request: PlaceId; reply: boolean };
  oldestFirst: { request: Array<PlaceId>; reply: Array<Place> };
  open: { request: OpenRequest; reply: Opening };
  openCopy: { request: FileRequest; reply: null };
  pick: { request: PickRequest; reply: Array<Place> };
  present: { request: Frame; reply: null };
  preview: { request: PreviewRequest; reply: Preview };
  progress: { request: number; reply: Progress | null };
  prompt: { request: Prompting; reply: Prompt };
  quit: { request: boolean; reply: null };
  rememberPassword: { request: Remembering; reply: null };
  repair: { request: Repairing; reply: Made<Repaired> };
  restore: { request: Restoring; reply: Restoration };
  saveSettings: { request: Setting; reply: null };
  saveText: { request: TextFile; reply: Place | null };
  search: { request: SearchRequest; reply: Found };
  secondCopy: { request: PlaceId; reply: SecondCopy | null };
  setCodePage: { request: CodePageRequest; reply: null };
  setDefaultApp: { request: boolean; reply: null };
  setKeeping: { request: KeepingRequest; reply: null };
  setLink: { request: LinkRequest; reply: null };
  setPassword: { request: PasswordChange; reply: Place };
  setPaused: { request: boolean; reply: null };
  settings: { request: null; reply: SharedSettings };
  showFolder: { request: PlaceId; reply: null };
  start: { request: null; reply: Start };
  status: { request: PlaceId; reply: FolderStatus };
  stopSecondCopy: { request: PlaceId; reply: null };
  storeStatus: { request: PlaceId; reply: StoreStatus };
  suggestName: { request: NameRequest; reply: NameSuggestion };
  switchBranch: { request: Switching; reply: Restoration };
  tokens: { request: TokensRequest; reply: TokenReport };
  transferObjects: { request: Transfer; reply: Transferred };
  verify: { request: PlaceId; reply: Verified };
};

export type Action = "newFromFolder" | "newFromFiles" | "open" | "fetch" | "babelText" | "extract" | "convert" | "copyAsText" | "close" | "settings" | "quit" | "save" | "saveFrom" | "addFiles" | "restore" | "undo" | "deletedFiles" | "editMessage" | "branches" | "details" | "linkFolder" | "secondCopy" | "combine" | "password" | "verify" | "cleanUp" | "home" | "nextTab" | "search" | "showChanges" | "showFiles" | "showFormat" | "older" | "newer" | "refresh" | "about";

export type Amending = { archive: PlaceId, amendments: Array<Amendment>, };

export type Amendment = { "action": "tag",
/**
 * The version.
 */
version: string,
/**
 * The tag.
 */
name: string, } | { "action": "untag",
/**
 * The tag.
 */
name: string, } | { "action": "message",
/**
 * The version.
 */
version: string,
/**
 * The new message.
 */
message: string, } | { "action": "describe",
/**
 * What the archive is.
 */
description: string | null,
/**
 * Whose it is.
 */
author: string | null,
/**
 * Its tags.
 */
tags: Array<string> | null, } | { "action": "createRef",
/**
 * The ref.
 */
name: string,
/**
 * The version.
 */
version: string, } | { "action": "deleteRef",
/**
 * The ref.
 */
name: string, } | { "action": "configure",
/**
 * The new settings.
 */
config: Config, } | { "action": "compact",
/**
 * Whether to be compact.
 */
enabled: boolean, } | { "action": "checksum",
/**
 * Whether to write it.
 */
enabled: boolean, };

export type Answer<T> = { value: T, warnings: Array<string>, };

export type BabelPage = { text: string, pages: number, partial: boolean, };

export type BabelPageRequest = { archive: PlaceId,
/**
 * From 1.
 */
number: number, };

export type BackedUp = {
/**
 * The copy, as it is now.
 */
copy: SecondCopy,
/**
 * The bytes written or sent; none if it was current already.
 */
sentBytes: number, };

export type BackingUp = { archive: PlaceId,
/**
 * `None` is the place that is remembered.
 */
place: Elsewhere | null, };

export type BothKept = {
/**
 * Its name, which ours keeps.
 */
path: RelPath,
/**
 * The name that the other now has.
 */
copy: RelPath, };

export type BytesRequest = { document: DocumentId, older: boolean, };

export type CellValue = {
/**
 * Its value as people read it.
 */
text: string,
/**
 * Whether that is a number or a date.
 */
isNumber: boolean,
/**
 * Its formula.
 */
formula: string | null,
/**
 * The comment on it.
 */
comment: string | null, };

export type Change = {
/**
 * What happened.
 */
kind: ChangeKind,
/**
 * The newer path, or the older one of what was deleted.
 */
path: RelPath,
/**
 * The entry before.
 */
old: Entry | null,
/**
 * The entry after.
 */
new: Entry | null, };

export type ChangeKind = "added" | "modified" | "deleted" | "renamed";

export type ChangesRequest = { archive: PlaceId, span: Span, filter: string, page: PageRequest, };

export type Choices = { theme: Theme, timelineWidth: number, listWidth: number, sideBySide: boolean,
/**
 * How long a folder must be quiet before it is saved automatically.
 */
quietSeconds: number, verifyHashes: boolean, };

export type Cleaned = {
/**
 * The versions that go.
 */
droppedVersions: Array<Version>,
/**
 * The files that go from all history.
 */
forgotten: Array<RelPath>,
/**
 * How many versions held them.
 */
affectedVersions: number,
/**
 * The archive's size before.
 */
bytesBefore: number,
/**
 * Its size after.
 */
bytesAfter: number,
/**
 * Files that stay, though they were copied or renamed from a forgotten one, or it from them.
 */
related: Array<RelPath>, };

export type Cleaning = { archive: PlaceId, cleanup: Cleanup, dryRun: boolean, };

export type Cleanup = { "action": "gc" } | { "action": "drop",
/**
 * Their names.
 */
versions: Array<string>, } | { "action": "keepLast",
/**
 * How many of the last to keep.
 */
count: number, } | { "action": "byAge" } | { "action": "forget",
/**
 * The folder, or any of the file's names.
 */
path: RelPath, };

export type CodePageRequest = { archive: PlaceId, codePage: string, };

export type Combination = { report: Combined, counts: Counts, };

export type Combined = {
/**
 * The other copy's versions that were not here.
 */
brought: Array<Version>,
/**
 * Its tags and refs that were not here.
 */
names: Array<string>,
/**
 * Whether both had gone on, so that a new version joins them.
 */
joins: boolean,
/**
 * The newest version afterwards, if that is another; none in a dry run.
 */
version: Version | null,
/**
 * What changes in the newest files.
 */
changes: Array<Change>,
/**
 * Texts that now have both sides' edits.
 */
merged: Array<RelPath>,
/**
 * Files of which both sides' are kept.
 */
keptTwice: Array<BothKept>,
/**
 * Files that stay, since one side edited what the other deleted.
 */
undeleted: Array<RelPath>,
/**
 * How many of its versions stay out, since they were thinned here.
 */
leftOutVersions: number,
/**
 * Its files that stay out, since they were forgotten here.
 */
leftOutFiles: Array<RelPath>,
/**
 * How many unsaved changes the linked folder had. They are saved first.
 */
unsaved: number,
/**
 * The linked folder, if it follows.
 */
folder: string | null,
/**
 * The id of the version to restore to undo this.
 */
undo: string | null, };

export type Combining = { archive: PlaceId,
/**
 * `None` is the second copy.
 */
other: PlaceId | null, dryRun: boolean, };

export type Comparison = {
/**
 * A few words, such as "+120 −8 words", "3 cells" or "formatting". Empty if nothing differs.
 */
summary: string,
/**
 * Sentences on what the marks do not show, such as "A picture was replaced."
 */
notes: Array<string>,
/**
 * The document.
 */
marked: Marked, };

export type Config = {
/**
 * From 0 (stored) to 9, for files saved from now on.
 */
compressionLevel: number | null,
/**
 * Whether every save also removes what no version needs.
 */
autoGc: boolean,
/**
 * Megabytes of history above which Sheaf warns. It never drops a version unasked.
 */
maxHistorySize: number | null, };

export type Conversion = { archive: PlaceId, at: string | null,
/**
 * The folder that supplies the contents of a listing.
 */
contents: PlaceId | null, output: Output, dryRun: boolean, };

export type Counts = {
/**
 * New paths.
 */
added: number,
/**
 * Edited paths.
 */
modified: number,
/**
 * Paths that are gone.
 */
deleted: number,
/**
 * Moved paths.
 */
renamed: number, };

export type Creation = { sources: Array<PlaceId>, gather: boolean, message: string, output: Output, dryRun: boolean, };

export type Destination = { place: PlaceId, beside: boolean, name: string, };

export type Direction = "push" | "pull";

export type DocumentForm = "packed" | "table" | "markdown";

export type DocumentId = { archive: PlaceId, number: number, };

export type DocumentRequest = { file: FileInSpan, compare: boolean,
/**
 * Text to find in a spreadsheet, whose cells the page does not have.
 */
find: string | null, };

export type DragRequest = { archive: PlaceId, at: string | null, paths: Array<RelPath>, };

export type Editing = { archive: PlaceId, edit: FileEdit, message: string, };

export type Elsewhere = { "kind": "folder", folder: PlaceId, } | { "kind": "bucket", address: string, keys: Keys | null, };

export type EngineError = { code: ErrorCode, path: string | null, message: string, hint: string | null, };

export type Entry = {
/**
 * Where it is in the tree.
 */
path: RelPath,
/**
 * What it is.
 */
type: Kind,
/**
 * A file's length in bytes.
 */
size: number,
/**
 * Unix permission bits, where the source has them.
 */
mode: number | null,
/**
 * Where a link points.
 */
target: string | null, modified: string | null,
/**
 * The SHA-256 of a file's bytes, where it is known without reading them.
 */
hash: string | null, owner: { uid: number | null, gid: number | null, user: string | null, group: string | null } | null, };

export type ErrorCode = "io" | "notFound" | "exists" | "notAnArchive" | "damaged" | "unsupported" | "encrypted" | "missingContents" | "unsafePath" | "tooLarge" | "notLinked" | "linkMissing" | "linkEmpty" | "busy" | "changedMeanwhile" | "sourceChanged" | "invalidRequest" | "cancelled" | "unreachable" | "keysNeeded" | "copyIsAhead";

export type Extracted = {
/**
 * The folder.
 */
output: string,
/**
 * How many files were written.
 */
files: number,
/**
 * Their size.
 */
bytes: number,
/**
 * The existing paths that were replaced.
 */
replaced: Array<RelPath>,
/**
 * What could not be written. Unless this is empty, the folder is incomplete.
 */
failed: Array<Skipped>,
/**
 * Whether the folder became the archive's linked folder.
 */
linked: boolean, };

export type Extraction = { archive: PlaceId, at: string | null, paths: Array<RelPath>, to: Destination, force: boolean, partial: boolean, dryRun: boolean, };

export type Fetching = { place: Elsewhere, into: PlaceId, };

export type FileEdit = { "action": "add", sources: Array<PlaceId>, under: RelPath | null, } | { "action": "rename", from: RelPath, to: RelPath, } | { "action": "delete", paths: Array<RelPath>, };

export type FileEvent = {
/**
 * The version.
 */
version: Version,
/**
 * The change.
 */
change: Change, };

export type FileInSpan = { archive: PlaceId, span: Span, path: RelPath, };

export type FileRequest = { archive: PlaceId, span: Span, path: RelPath, };

export type FileRow = { entry: Entry, depth: number,
/**
 * For a folder, of all that is in it.
 */
bytes: number, };

export type FileTokens = {
/**
 * Where it is in the tree.
 */
path: RelPath,
/**
 * Its language, or "text".
 */
language: string,
/**
 * Its length in bytes, as UTF-8.
 */
size: number,
/**
 * Its lines that are not blank.
 */
lines: number,
/**
 * The tokens of its text.
 */
plain: number,
/**
 * The tokens of its entry in a Codebase bundle.
 */
bundled: number, };

export type FilesRequest = { archive: PlaceId, span: Span, filter: string,
/**
 * The open folders; `None` opens all.
 */
expanded: Array<string> | null, page: PageRequest, };

export type Filter = {
/**
 * Also take `.git`, lock and litter files, and what the folder's ignore files exclude.
 */
all: boolean,
/**
 * Take only the files that match one of these, if there are any.
 */
include: Array<string>,
/**
 * Leave out what matches one of these.
 */
exclude: Array<string>, };

export type Finding = {
/**
 * Whether something is damaged or missing, rather than only unusual.
 */
isError: boolean,
/**
 * What is wrong.
 */
message: string,
/**
 * The numbers of the versions that it affects.
 */
versions: Array<number>,
/**
 * The files that it affects.
 */
files: Array<string>, };

export type FolderGlance = { unsaved: Counts,
/**
 * When the newest version was saved.
 */
saved: string | null, };

export type FolderRequest = { archive: PlaceId, span: Span,
/**
 * Empty for the top.
 */
folder: string, };

export type FolderStatus = { counts: Counts, behind: number, versionsVanished: boolean, skipped: Array<Skipped>, };

export type Format = "jcf" | "codebase" | "docbase" | "snug" | "ultra" | "babel" | "zip";

export type FormatFacts = { format: Format, extension: string, holds: Holds, };

export type Found = {
/**
 * Messages and tags first, then names, then texts; each newest first.
 */
hits: Array<Hit>,
/**
 * Whether there were more.
 */
truncated: boolean,
/**
 * The files that could not be looked into, in one version or more.
 */
skipped: Array<Skipped>, };

export type FoundCell = { grid: number, spot: GridSpot, };

export type Frame = { title: string, enabled: Array<Action>, };

export type Gone = { path: RelPath, size: number,
/**
 * The last version that has it.
 */
version: string,
/**
 * `None` if no version lacks it yet.
 */
deleted: string | null, };

export type Grid = {
/**
 * The name on its tab.
 */
name: string,
/**
 * What became of it.
 */
mark: Mark,
/**
 * Whether its tab is hidden.
 */
hidden: boolean,
/**
 * Its columns.
 */
columns: Array<GridLine>,
/**
 * For each column, the most characters that one of its cells shows.
 */
widths: Array<number>,
/**
 * How many rows there are.
 */
rowCount: number,
/**
 * Where each change starts, in reading order.
 */
changes: Array<GridSpot>,
/**
 * The pictures and text boxes that float over it.
 */
passages: Array<Passage>, };

export type GridCell = {
/**
 * Its position among the grid's columns.
 */
column: number,
/**
 * What became of it. It is added or removed only with its row or column.
 */
mark: Mark,
/**
 * What it holds.
 */
now: CellValue | null,
/**
 * What it held, if that differs.
 */
was: CellValue | null, };

export type GridLine = {
/**
 * Whether it came, went or moved.
 */
mark: Mark,
/**
 * Its index in the older sheet, from 0.
 */
old: number | null,
/**
 * Its index in the newer sheet.
 */
new: number | null, };

export type GridRow = {
/**
 * Which it is.
 */
line: GridLine,
/**
 * The cells that hold or held something, in order.
 */
cells: Array<GridCell>, };

export type GridRowsRequest = { document: DocumentId, grid: number, rows: Array<number>, };

export type GridSpot = {
/**
 * The row.
 */
row: number,
/**
 * The column.
 */
column: number, };

export type HistoryRequest = { archive: PlaceId, path: RelPath, at: string | null, };

export type Hit = {
/**
 * Where it matched.
 */
kind: HitKind,
/**
 * The id of a version that has it.
 */
version: string,
/**
 * That version's number.
 */
number: number,
/**
 * The file, for a name or a text.
 */
path: RelPath | null,
/**
 * Whether the newest version lacks that file.
 */
deleted: boolean,
/**
 * The first matching line of a text that is not a document.
 */
line: number | null,
/**
 * What matched, with its surroundings.
 */
excerpt: string,
/**
 * For a text, the numbers of all versions in which this file has it, rising.
 */
versions: Array<number>, };

export type HitKind = "message" | "tag" | "name" | "text";

export type Holds = {
/**
 * Earlier versions, inside the one file.
 */
history: boolean,
/**
 * The bytes of files.
 */
contents: boolean,
/**
 * Files that are not text.
 */
binary: boolean,
/**
 * Unix permissions.
 */
modes: boolean,
/**
 * Modification times.
 */
times: boolean,
/**
 * Symbolic links.
 */
links: boolean,
/**
 * Empty folders.
 */
folders: boolean,
/**
 * Owners and groups.
 */
owners: boolean,
/**
 * Their names, and not only their numbers.
 */
ownerNames: boolean,
/**
 * Each version's message, author and date.
 */
messages: boolean,
/**
 * Tags on versions.
 */
tags: boolean,
/**
 * Named refs.
 */
refs: boolean,
/**
 * The archive's own description and tags.
 */
description: boolean, };

export type Hunk = { old: [number, number], new: [number, number], };

export type Info = {
/**
 * The archive at a glance.
 */
summary: Summary,
/**
 * The newest version, as stored.
 */
newestBytes: number,
/**
 * The earlier versions: blobs, patches and packs, or numbered files.
 */
historyBytes: number,
/**
 * The manifest.
 */
manifestBytes: number,
/**
 * ZIP headers, other programs' entries, and Babel's encoding.
 */
otherBytes: number,
/**
 * About how large the archive would be with compact history, where that saves a third and 10 MB.
 */
compactBytes: number | null,
/**
 * The largest files of any version in the file, largest first.
 */
largest: Array<LargeFile>, };

export type InterruptedRestore = {
/**
 * Restoring this version finishes it.
 */
target: string,
/**
 * Restoring this version undoes it.
 */
before: string,
/**
 * The paths that it was limited to, if it was.
 */
paths: Array<RelPath>, };

export type Keeping = {
/**
 * Whether the folder is saved automatically; none until the user has chosen.
 */
automatic: boolean | null,
/**
 * Whether old automatic versions are thinned out.
 */
thinByAge: boolean,
/**
 * The version before an automatic save that deleted or rewrote most of the folder, until the
 * user has seen to it.
 */
beforeSweeping: string | null,
/**
 * Whether the last check found damage.
 */
damaged: boolean,
/**
 * When the archive was last checked for damage.
 */
checked: string | null, };

export type KeepingChoice = { "automatic": boolean } | { "thinByAge": boolean } | "sweepingSeen";

export type KeepingRequest = { archive: PlaceId, choice: KeepingChoice, };

export type KeptFolder = { folder: Place, keeping: Keeping, trouble: string | null, };

export type Keys = { id: string, secret: string, };

export type Kind = "file" | "directory" | "symlink" | "other";

export type LargeFile = {
/**
 * Its path.
 */
path: RelPath,
/**
 * Its size.
 */
size: number,
/**
 * Whether the newest version has a file at this path.
 */
inNewest: boolean, };

export type LinkRequest = { archive: PlaceId,
/**
 * `None` unlinks.
 */
folder: PlaceId | null, filter: Filter, };

export type LinkedFolder = { folder: Place,
/**
 * Where the folder seems to be, if it is gone.
 */
movedTo: Place | null, filter: Filter, interruptedRestore: InterruptedRestore | null, keeping: Keeping,
/**
 * Why saving automatically fails.
 */
trouble: string | null, };

export type Listed = { place: Place, bytes: number | null,
/**
 * When its file was last written, in seconds since 1970.
 */
written: number | null, kept: KeptFolder | null, };

export type Made<T> = { report: T, place: Place | null, };

export type Mark = "same" | "added" | "removed" | "edited" | "restyled" | "movedAway" | "movedHere";

export type Marked = { "kind": "text",
/**
 * Its paragraphs, tables and pictures.
 */
passages: Array<Passage>, } | { "kind": "sheets",
/**
 * Its sheets.
 */
grids: Array<Grid>, } | { "kind": "slides",
/**
 * Its slides.
 */
slides: Array<MarkedSlide>, } | { "kind": "pages",
/**
 * Its words.
 */
passages: Array<Passage>,
/**
 * Its pages.
 */
pages: Array<MarkedPage>, };

export type MarkedCell = {
/**
 * What became of it.
 */
mark: Mark,
/**
 * How many columns it spans.
 */
columns: number,
/**
 * What it holds.
 */
passages: Array<Passage>, };

export type MarkedPage = {
/**
 * What became of it.
 */
mark: Mark,
/**
 * Its number in the older file.
 */
old: number | null,
/**
 * Its number in the newer file.
 */
new: number | null, };

export type MarkedRow = {
/**
 * What became of it.
 */
mark: Mark,
/**
 * The older and the newer cells.
 */
cells: Array<MarkedCell>, };

export type MarkedSlide = {
/**
 * What became of it.
 */
mark: Mark,
/**
 * Its number in the newer file, or in the older if it is gone.
 */
number: number,
/**
 * The number that it had, if it moved.
 */
movedFrom: number | null,
/**
 * Whether the show skips it.
 */
hidden: boolean,
/**
 * Its title as a heading, then what is on it.
 */
passages: Array<Passage>,
/**
 * The speaker's notes.
 */
notes: Array<Passage>, };

export type MissingObject = {
/**
 * Its name in a store.
 */
hash: string,
/**
 * The files that have these contents, in any version.
 */
paths: Array<RelPath>, };

export type NameReading = {
/**
 * The code page, such as "cp852".
 */
codePage: string,
/**
 * The languages that it is for, such as "Central European".
 */
label: string,
/**
 * A few of the names, read that way.
 */
names: Array<string>, };

export type NameRequest = {
/**
 * Its name is the one wished for, without `ending`.
 */
wished: Destination, ending: string, };

export type NameSuggestion = {
/**
 * The wish, or the wish with a number, so that nothing is replaced.
 */
name: string,
/**
 * The archive that has the name wished for.
 */
existing: Place | null, };

export type NewPassword = { text: string, remember: boolean, };

export type OpenRequest = { archive: PlaceId,
/**
 * Read the file even if it seems unchanged.
 */
afresh: boolean, };

export type Opening = {
/**
 * `None` if the archive is as the page last saw it.
 */
overview: Overview | null, link: LinkedFolder | null, };

export type Output = { to: Destination, filter: Filter, options: WriteOptions, force: boolean,
/**
 * For a name that ends in `.jcf.age`.
 */
password: NewPassword | null, };

export type Overview = { summary: Summary, holds: Holds,
/**
 * Oldest first.
 */
versions: Array<Version>, head: string | null,
/**
 * The ids of the versions that deleted or rewrote most of the folder.
 */
sweeping: Array<string>, hasUnsavedContent: boolean, nameReadings: Array<NameReading>, };

export type Page<T> = { rows: Array<T>, total: number, found: number | null, };

export type PageRequest = { start: number, count: number,
/**
 * A path whose place in the list is wanted too.
 */
find: string | null, };

export type Passage = {
/**
 * What became of it.
 */
mark: Mark,
/**
 * Shared by both ends of a move.
 */
moveNumber: number | null,
/**
 * The page of a PDF that it is on, from 1.
 */
page: number | null,
/**
 * What it is.
 */
body: PassageBody, };

export type PassageBody = { "kind": "paragraph",
/**
 * What it is for.
 */
role: Role,
/**
 * A heading's rank or a list item's depth.
 */
level: number,
/**
 * Its bullet, number or author.
 */
label: string,
/**
 * The older and the newer words, in reading order.
 */
pieces: Array<Piece>, } | { "kind": "table",
/**
 * The older and the newer rows.
 */
rows: Array<MarkedRow>, } | { "kind": "picture",
/**
 * The id of its file.
 */
id: string,
/**
 * The id of the picture that it replaced.
 */
replaced: string | null,
/**
 * The author's description.
 */
description: string, };

export type PasswordChange = { archive: PlaceId,
/**
 * `None` takes the password off.
 */
password: NewPassword | null, };

export type PickRequest = { wanted: Wanted, title: string,
/**
 * The dialog starts in this place's folder.
 */
near: PlaceId | null, };

export type PictureRequest = { document: DocumentId, id: string, };

export type Piece = {
/**
 * The text. A paragraph break that came or went is `¶`.
 */
text: string,
/**
 * What became of it.
 */
mark: Mark,
/**
 * Whether it is bold.
 */
bold: boolean,
/**
 * Whether it is italic.
 */
italic: boolean,
/**
 * Where it links to.
 */
link: string | null, };

export type Place = { id: PlaceId, name: string,
/**
 * The name without its extension.
 */
stem: string, path: string, parent: string, kind: PlaceKind,
/**
 * Set when the file is, or claims to be, an archive.
 */
format: Format | null, };

export type PlaceId = number;

export type PlaceKind = "folder" | "file" | "missing";

export type Preview = {
/**
 * What the span did to the file, if anything.
 */
change: Change | null,
/**
 * Given when comparing, and for a deleted file.
 */
old: ShownFile | null, new: ShownFile | null,
/**
 * Given when comparing texts; a missing side counts as empty.
 */
diff: TextDiff | null, };

export type PreviewRequest = { archive: PlaceId, span: Span, path: RelPath, compare: boolean, };

export type Progress = {
/**
 * What is being done, such as "Compressing".
 */
phase: string,
/**
 * Units of this phase that are done.
 */
done: number,
/**
 * Units in this phase, or 0 where that is unknown.
 */
total: number, };

export type Prompt = {
/**
 * The text, in one part unless a limit splits it.
 */
parts: Array<PromptPart>,
/**
 * The tokens of all parts.
 */
tokens: number,
/**
 * How many files it gives the text or the changes of.
 */
files: number,
/**
 * What is left out, or was converted to UTF-8.
 */
skipped: Array<Skipped>,
/**
 * What looks secret in the files that it gives.
 */
secrets: Array<Secret>, };

export type PromptPart = {
/**
 * The Markdown.
 */
text: string,
/**
 * Its o200k tokens.
 */
tokens: number, };

export type PromptRequest = {
/**
 * The version; without one, the newest state.
 */
at: string | null,
/**
 * Gives only what changed since this version.
 */
since: string | null,
/**
 * The files and folders to take; none means all.
 */
paths: Array<RelPath>,
/**
 * What to take of those. `all` also takes `node_modules` and its like.
 */
filter: Filter,
/**
 * Splits the text into parts of at most this many tokens.
 */
maxTokens: number | null, };

export type Prompting = { archive: PlaceId, request: PromptRequest, };

export type RelPath = string;

export type Remembering = { archive: PlaceId, remember: boolean, };

export type Repaired = {
/**
 * The new archive.
 */
output: string,
/**
 * How many files its newest version has.
 */
files: number,
/**
 * How many versions it has.
 */
versions: number,
/**
 * The files that are known to be lost, in some version or in all.
 */
lost: Array<Skipped>,
/**
 * What else was found.
 */
notes: Array<string>, };

export type Repairing = { damaged: PlaceId,
/**
 * `None` is the second copy, if there is one.
 */
other: PlaceId | null, to: Destination, };

export type Restoration = { folder: Place | null, counts: Counts, firstChanges: Array<Change>, unsaved: number, savedAs: number | null, keptAside: Array<string>, version: Version | null, undo: string | null, skipped: Array<Skipped>, uncovered: Array<RelPath>, };

export type Restoring = { archive: PlaceId,
/**
 * With none, the linked folder catches up with the archive.
 */
version: string | null, paths: Array<RelPath>, to: Destination | null, dryRun: boolean, };

export type Role = "body" | "heading" | "list_item" | "text_box" | "footnote" | "comment" | "header" | "footer";

export type Saved = { version: Version | null, counts: Counts, skipped: Array<Skipped>, secrets: Array<Secret>, };

export type Saving = { archive: PlaceId,
/**
 * The linked folder, unless another source is given.
 */
from: PlaceId | null, message: string, ticks: Ticks | null, allowEmpty?: boolean, dryRun: boolean, };

export type SearchRequest = { archive: PlaceId, query: string, };

export type SecondCopy = {
/**
 * Its file, or its folder in a bucket.
 */
place: string,
/**
 * The bucket's address with its service, as a new computer needs it.
 */
address: string | null,
/**
 * When it was last brought up to date, in RFC 3339 and UTC.
 */
copiedAt: string | null,
/**
 * Whether the archive has stayed the same since then.
 */
isCurrent: boolean,
/**
 * Why the last attempt failed, if it did.
 */
failure: string | null,
/**
 * Whether it has versions that the archive lacks, so that the two must be combined.
 */
isAhead: boolean, };

export type Secret = {
/**
 * The file that it is in.
 */
path: RelPath,
/**
 * Its line, from 1; none where the file's name alone gives it away.
 */
line: number | null,
/**
 * What it seems to be, such as "a private key".
 */
what: string, };

export type Setting = { "author": string | null } | { "store": PlaceId | null };

export type SharedSettings = { author: string, store: Place, storeIsChosen: boolean, };

export type ShellEvent = { "type": "open", places: Array<Place>, } | { "type": "dragEnter", places: Array<Place>, } | { "type": "dragLeave" } | { "type": "drop", places: Array<Place>, } | { "type": "menu", action: Action, } | { "type": "diskChanged", archive: PlaceId, } | { "type": "savingChanged", isPaused: boolean, } | { "type": "quitWhileBusy" };

export type Shortcut = { action: Action, keys: string, };

export type ShownDocument = {
/**
 * What to ask for its rows, pictures and bytes by.
 */
id: DocumentId, comparison: Comparison, found: FoundCell | null, };

export type ShownFile = { entry: Entry,
/**
 * With every line ending in `\n`.
 */
text: string | null, encoding: string | null, usesCrlf: boolean,
/**
 * Whether `text` is less than the whole.
 */
partial: boolean,
/**
 * A `data:` URL.
 */
picture: string | null,
/**
 * Whether it can be shown as a document, which is asked for apart.
 */
form: DocumentForm | null, firstBytes: Array<number>,
/**
 * Why the contents cannot be shown; the facts of `entry` still can.
 */
problem: EngineError | null, };

export type SkipReason = "ignored" | "ownFile" | "notHeld" | "altered" | "badName" | "unreadable" | "linkedArchive";

export type Skipped = {
/**
 * The path, as it is shown.
 */
path: string,
/**
 * The kind of reason.
 */
reason: SkipReason,
/**
 * The reason in words, such as "a named pipe".
 */
detail: string, };

export type Span = { "kind": "version", id: string, } | { "kind": "between", old: string, new: string, } | { "kind": "unsaved" } | { "kind": "contents" };

export type Start = { release: string, choices: Choices, formats: Array<FormatFacts>,
/**
 * What the system asked to open before the page was ready.
 */
waiting: Array<Place>, isPaused: boolean, dragsOut: boolean, shortcuts: Array<Shortcut>, };

export type StoreStatus = {
/**
 * The store's folder.
 */
store: string,
/**
 * How many different objects the archive names.
 */
objects: number,
/**
 * Their bytes, each counted once.
 */
storedBytes: number,
/**
 * How much more all files of all versions would take if none were shared.
 */
savedBytes: number,
/**
 * The objects that are absent, or of the wrong size.
 */
missing: Array<MissingObject>, };

export type Summary = {
/**
 * Its format.
 */
format: Format,
/**
 * The version of that format, where it has one.
 */
formatVersion: string,
/**
 * The size of the file.
 */
archiveBytes: number,
/**
 * How many versions it has.
 */
versions: number,
/**
 * How many files the newest version has.
 */
files: number,
/**
 * Their size.
 */
bytes: number,
/**
 * What the archive says of itself.
 */
description: string,
/**
 * The archive's author.
 */
author: string,
/**
 * The archive's own tags.
 */
tags: Array<string>,
/**
 * The named ref that a commit moves.
 */
currentRef: string | null,
/**
 * Whether its history is compact.
 */
compact: boolean,
/**
 * Whether its manifest carries a checksum.
 */
checksum: boolean,
/**
 * Whether the manifest has become a large share of the file.
 */
suggestCompact: boolean,
/**
 * Whether the history has passed `max_history_size`.
 */
overHistoryLimit: boolean,
/**
 * Its settings.
 */
config: Config,
/**
 * Whether it is a JCF that is encrypted with a password.
 */
hasPassword: boolean, };

export type Switching = { archive: PlaceId, name: string, dryRun: boolean, };

export type TextDiff = { hunks: Array<Hunk>,
/**
 * How many equal lines were left off the start of both texts.
 */
skippedLines: number, };

export type TextFile = { name: string, text: string, };

export type Theme = "system" | "light" | "dark";

export type Ticks = { all: boolean, except: Array<RelPath>, };

export type TokenReport = { tokens: Tokens, secrets: Array<Secret>, };

export type TokenTotals = {
/**
 * As plain text.
 */
plain: number,
/**
 * As the bundle holds them.
 */
bundled: number, };

export type Tokens = {
/**
 * Each text file, sorted by path.
 */
files: Array<FileTokens>,
/**
 * The sum for plain text.
 */
plain: number,
/**
 * The sum for a bundle.
 */
bundled: number,
/**
 * What is not text, could not be read, or was counted after converting it to UTF-8.
 */
skipped: Array<Skipped>, };

export type TokensRequest = { archive: PlaceId, at: string | null, };

export type Transfer = { archive: PlaceId, direction: Direction, store: PlaceId, };

export type Transferred = {
/**
 * How many objects were copied.
 */
copied: number,
/**
 * Their bytes.
 */
bytes: number,
/**
 * How many were there already.
 */
present: number,
/**
 * Those that neither store has intact.
 */
missing: Array<MissingObject>, };

export type TwoArchives = { archive: PlaceId, other: PlaceId, };

export type Verified = {
/**
 * How many files were read back, counting each version of a file.
 */
files: number,
/**
 * How many versions were checked.
 */
versions: number,
/**
 * Every finding.
 */
findings: Array<Finding>, };

export type Version = {
/**
 * Its lasting name.
 */
id: string,
/**
 * Its place on the timeline, from 1.
 */
number: number,
/**
 * The id of the version that it follows.
 */
parent: string | null,
/**
 * The id of its second parent, if it joins two copies.
 */
joined: string | null,
/**
 * When it was saved, in RFC 3339 and UTC.
 */
timestamp: string,
/**
 * Who saved it.
 */
author: string,
/**
 * What they said of it.
 */
message: string,
/**
 * Whether Sheaf saved it unasked, and nobody has given it a message since.
 */
automatic: boolean,
/**
 * Its tags.
 */
tags: Array<string>,
/**
 * The named refs that point at it.
 */
refs: Array<string>,
/**
 * What it changed, where that is known without reading it.
 */
counts: Counts | null, };

export type Wanted = "archives" | "files" | "folder";

export type WriteOptions = {
/**
 * Codebase: line ends to LF, trailing blanks cut, runs of blank lines to one.
 */
normalize: boolean,
/**
 * JCF: format 3.0.0, which keeps only what each version changed.
 */
compact: boolean,
/**
 * JCF: write the manifest's `_checksum`.
 */
checksum: boolean,
/**
 * Ultra: use the `COMPRESSED_V1` wrapper.
 */
wrap: boolean, };

export type Written = {
/**
 * Where it is.
 */
output: string,
/**
 * Its format.
 */
format: Format,
/**
 * How many files its newest version has.
 */
files: number,
/**
 * Their size.
 */
bytes: number,
/**
 * The archive's size; 0 in a dry run.
 */
archiveBytes: number,
/**
 * How many versions it has.
 */
versions: number,
/**
 * The paths that are left out or altered.
 */
skipped: Array<Skipped>,
/**
 * What else the format cannot hold, in sentences.
 */
losses: Array<string>,
/**
 * What looks secret, in a format that is meant to be sent to others.
 */
secrets: Array<Secret>,
/**
 * What a Codebase or Docbase costs a model; none in a dry run.
 */
tokens: TokenTotals | null, };
