import { SvelteSet } from 'svelte/reactivity';

/** Which paths of a list are ticked: all or none, with exceptions, so that the list need not be known. */
export class TickSet {
  all = $state(true);
  readonly except = new SvelteSet<string>();

  get isEverything() {
    return this.all && this.except.size === 0;
  }

  has(path: string) {
    return this.all !== this.except.has(path);
  }

  count(total: number) {
    return this.all ? total - this.except.size : this.except.size;
  }

  toggle(path: string) {
    if (!this.except.delete(path)) this.except.add(path);
  }

  reset(all = true) {
    this.all = all;
    this.except.clear();
  }
}
