<script lang="ts">
  import { File, FileCode, FileImage, FileSymlink, FileText, Folder } from '../lib/icons';
  import type { Entry } from '../shell';

  const { entry }: { entry: Entry } = $props();

  const Glyph = $derived.by(() => {
    if (entry.type === 'directory') return Folder;
    if (entry.type === 'symlink') return FileSymlink;
    if (/\.(png|jpe?g|gif|webp|svg|bmp|ico|avif|tiff?|heic)$/i.test(entry.path)) return FileImage;
    if (/\.(md|txt|rst|tex|docx?|odt|pdf|rtf)$/i.test(entry.path)) return FileText;
    if (/\.([jt]sx?|py|rs|go|java|[ch](pp)?|rb|sh|css|html|json|toml|ya?ml)$/i.test(entry.path))
      return FileCode;
    return File;
  });
</script>

<Glyph color={entry.type === 'directory' ? 'var(--accent-ink)' : 'var(--muted)'} />
