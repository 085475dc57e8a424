import type { Elsewhere, Place } from '../shell';

/** A folder or a bucket, while the user is choosing it. */
export class PlaceChoice {
  kind = $state<Elsewhere['kind']>('folder');
  folder = $state.raw<Place>();
  bucket = $state('');
  endpoint = $state('');
  region = $state('');
  keyId = $state('');
  secret = $state('');

  /** Starts from an address as the engine writes it: `s3://BUCKET/FOLDER?region=NAME&endpoint=URL`. */
  constructor(address?: string | null) {
    if (!address) return;
    const [bucket = '', options = ''] = address.split('?');
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- It is only read
    const fields = new URLSearchParams(options);
    this.kind = 'bucket';
    this.bucket = bucket;
    this.endpoint = fields.get('endpoint') ?? '';
    this.region = fields.get('region') ?? '';
  }

  /** Nothing until enough has been given. */
  get value(): Elsewhere | undefined {
    if (this.kind === 'folder') return this.folder && { kind: 'folder', folder: this.folder.id };
    if (!this.bucket.trim()) return undefined;
    const keys = this.keyId || this.secret ? { id: this.keyId, secret: this.secret } : null;
    return { kind: 'bucket', address: this.#address, keys };
  }

  get #address() {
    const bucket = this.bucket.trim().replace(/^s3:\/\//i, '');
    const endpoint = this.endpoint.trim();
    const region = this.region.trim();
    const options = [];
    if (region) options.push(`region=${region}`);
    if (endpoint) options.push(`endpoint=${endpoint.includes('://') ? endpoint : `https://${endpoint}`}`);
    if (options.length === 0) return `s3://${bucket}`;
    return `s3://${bucket}${bucket.includes('?') ? '&' : '?'}${options.join('&')}`;
  }
}
