import ConfirmSheet from '../components/ConfirmSheet.svelte';
import { sheets } from '../lib/sheets.svelte';
import type { Place, PlaceId } from '../shell';
import { Tab } from './tab.svelte';

/** The open archives. With none active, Home is on show. */
class Tabs {
  all = $state.raw<Tab[]>([]);
  active = $state.raw<Tab>();

  find(id: PlaceId) {
    return this.all.find((tab) => tab.id === id);
  }

  open(place: Place): Tab {
    const tab = this.find(place.id) ?? new Tab(place);
    if (!this.all.includes(tab)) this.all = [...this.all, tab];
    this.active = tab;
    if (!tab.isWriting) void tab.refresh();
    return tab;
  }

  next() {
    this.active = this.all[(this.all.findIndex((tab) => tab === this.active) + 1) % this.all.length];
  }

  close(tab: Tab) {
    if (!tab.isWriting) return this.#remove(tab);
    void sheets.open(ConfirmSheet, {
      title: `Sheaf is still working on ${tab.place.name}`,
      text: 'Closing it stops that work. Every version that is already saved stays safe.',
      dismissLabel: 'Keep working',
      action: { label: 'Stop and close', danger: true, run: () => this.#remove(tab) },
    });
  }

  #remove(tab: Tab) {
    const index = this.all.indexOf(tab);
    this.all = this.all.filter((other) => other !== tab);
    if (this.active === tab) this.active = this.all[index] ?? this.all.at(-1);
    tab.close();
  }
}

export const tabs = new Tabs();
